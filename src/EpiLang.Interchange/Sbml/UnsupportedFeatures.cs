namespace EpiLang.Interchange;

/// <summary>Finds the parts of SBML that are out of place, or that a model here cannot express, by their elements alone.</summary>
internal static class UnsupportedFeatures
{
    // These say how to draw or group a model, and have no effect on its course.
    private static readonly string[] HarmlessPackages = ["layout", "render", "groups"];

    private static readonly Dictionary<string, string> Contents = new()
    {
        ["listOfCompartments"] = "compartment",
        ["listOfSpecies"] = "species",
        ["listOfParameters"] = "parameter",
        ["listOfReactions"] = "reaction",
        ["listOfReactants"] = "speciesReference",
        ["listOfProducts"] = "speciesReference",
    };

    /// <exception cref="ModelException">There are some. It names the first of each kind.</exception>
    public static void Refuse(SbmlDocument document)
    {
        var found = PartsOf(document.Model.Parent!)
            .Select(element => Refusal(document, element))
            .OfType<ModelException>()
            .SelectMany(refusal => refusal.Diagnostics)
            .DistinctBy(diagnostic => diagnostic.Message)
            .ToImmutableArray();
        if (!found.IsEmpty)
        {
            throw new ModelException(found);
        }
    }

    private static IEnumerable<XElement> PartsOf(XElement parent) =>
        parent
            .Elements()
            .Where(child => !child.IsRemark() && (child.Name.LocalName != "math" || Contents.ContainsKey(parent.Name.LocalName)))
            .SelectMany(child => child.Name.Namespace == parent.Name.Namespace ? PartsOf(child).Prepend(child) : [child]);

    private static ModelException? Refusal(SbmlDocument document, XElement element)
    {
        var package = element
            .Attributes()
            .Where(attribute => !attribute.IsNamespaceDeclaration)
            .Select(attribute => attribute.Name.Namespace)
            .Prepend(element.Name.Namespace)
            .Select(PackageOf)
            .FirstOrDefault(name => name is not null && !HarmlessPackages.Contains(name));
        return element.Name.LocalName switch
        {
            _ when package is not null => document.Unsupported(
                element,
                $"the package `{package}`",
                package == "comp" ? "flatten the model first, as libSBML can" : "export the model as core SBML with rate laws"
            ),
            _ when element.Name.Namespace != element.Parent!.Name.Namespace => PackageOf(element.Name.Namespace) is null
                ? document.Invalid(element, $"`<{element.Name.LocalName}>` is in a namespace that is not SBML's")
                : null,
            var name when Contents.TryGetValue(element.Parent!.Name.LocalName, out var expected) && name != expected =>
                document.Invalid(element, $"`<{element.Parent.Name.LocalName}>` holds only `<{expected}>`"),
            "algebraicRule" => document.Unsupported(
                element,
                "an algebraic rule",
                "solve it for one of its variables, and make that an assignment rule"
            ),
            "reaction" when document.Flag(element, "fast") => document.Unsupported(
                element,
                "a fast reaction",
                "give it a large rate constant, and set `fast` to false"
            ),
            _ => null,
        };
    }

    private static string? PackageOf(XNamespace space) =>
        space.NamespaceName.Split('/') is [_, _, "www.sbml.org", "sbml", "level3", _, not "core" and var name, ..] ? name : null;
}
