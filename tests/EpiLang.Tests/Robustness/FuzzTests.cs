using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using EpiLang.Tests.Interchange;

namespace EpiLang.Tests.Robustness;

/// <summary>Damaged input gives a result or a <see cref="ModelException"/>, and never anything else.</summary>
public class FuzzTests
{
    private const string Word = @"[\p{L}_]\w*|\d+(\.\d+)?|->|\.\.";

    private static readonly string[] Tables =
    [
        "date,index\n2020-03-01,1.0\n2020-03-05,0.5\n\"2020-03-09\",75%\n",
        "Mobility\n\ntanggal;child;adult\n01/03/2020;1,5;1.200,25\n31 Mei 2020;2;3\n",
        "age\tchild\tadult\nchild\t1\t2\nadult\t3\t4\n",
        "1,2\n3,4\n",
        "from,to,value\nchild,child,1\nchild,adult,2\nadult,child,3\nadult,adult,4\n",
    ];

    private static readonly string[] Readers =
    [
        "input x = csv(\"a\", \"index\")",
        "index age = child, adult\ninput x[age] = csv(\"a\") stepwise",
        "index age = child, adult\nparam x[age, age] = csv(\"a\")",
        "index age = csv(\"a\", \"age\")\nparam x[age] = csv(\"a\", \"adult\")",
    ];

    [Fact]
    public void Models()
    {
        var texts = Repository.ModelNames.Select(name => File.ReadAllText(Repository.PathOf(name))).Concat(Awkward.All.Values);
        var bare = texts
            .Select(text => string.Join('\n', text.Split('\n').Where(line => line is not ['#', ..] && !line.Contains("expect"))))
            .ToList();

        Mutator.Rounds(1500, mutator => mutator.Mutate(mutator.Pick(bare), Word), text =>
        {
            var source = new SourceText(text, Repository.PathOf("sir"));
            _ = new EpiLang.LanguageServer.NameIndex(source);
            var (model, diagnostics) = ModelReader.Read(source, File.ReadAllBytes);
            Assert.All(diagnostics, diagnostic => Assert.Contains(diagnostic.Code, $"{diagnostic}"));
            if (model is not null)
            {
                var tidy = Formatter.Format(source);
                Assert.Equal(tidy, Formatter.Format(new SourceText(tidy)));
                Assert.Equal(
                    model.Derivatives.ToList(),
                    Model.Parse(tidy, source.Name, File.ReadAllBytes).Derivatives.ToList()
                );
                ModelExport.Of(model, ExportFormat.Sbml);
                NextGeneration.Analyze(model);
            }
        });
    }

    [Fact]
    public void Text_tables() =>
        Mutator.Rounds(
            1500,
            mutator => mutator.Mutate(mutator.Pick(Tables), Word),
            text => ReadTable(Encoding.UTF8.GetBytes(text))
        );

    [Fact]
    public void Bytes_of_tables_and_workbooks()
    {
        byte[][] files = [Workbook(Sheet), [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Tables[0])]];

        Assert.NotNull(Model.Parse($"compartment X\nX' = x\n{Readers[0]}", readFile: _ => files[0]));
        Mutator.Rounds(
            300,
            mutator => Convert.ToBase64String(mutator.Mutate(mutator.Pick(files))),
            text => ReadTable(Convert.FromBase64String(text))
        );
        Mutator.Rounds(300, mutator => mutator.Mutate(Sheet, Word), sheet => ReadTable(Workbook(sheet)));
    }

    [Fact]
    public void Sbml()
    {
        var suite = Path.Combine(SharedFactAttribute.Folder, "sbml", "suite");
        var own = Awkward.All.Values.Select(text => ModelExport.Of(Model.Parse(text), ExportFormat.Sbml).Text);
        var others = Directory.Exists(suite)
            ? Directory.GetFiles(suite, "*.xml", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            : Enumerable.Empty<string>();
        var texts = own.Concat(others.Select(File.ReadAllText)).ToList();

        Mutator.Rounds(300, mutator => mutator.Mutate(mutator.Pick(texts), Word), Import);
        Mutator.Rounds(1200, mutator => Grafted(mutator, XElement.Parse(mutator.Pick(texts))), Import);

        static void Import(string text) => SbmlImport.From(new SourceText(text), speciesOutputs: true);
    }

    private static string Sheet =>
        "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>"
        + "<row r='1'><c r='A1' t='inlineStr'><is><t>day</t></is></c><c r='B1' t='inlineStr'><is><t>index</t></is></c></row>"
        + "<row r='2'><c r='A2'><v>0</v></c><c r='B2'><v>1.5</v></c></row><row r='3'><c r='A3'><v>7</v></c><c r='B3'><v>2</v></c></row>"
        + "</sheetData></worksheet>";

    private static byte[] Workbook(string sheet)
    {
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] =
                $"<workbook xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main' xmlns:r='{Relations}'><sheets><sheet name='a' sheetId='1' r:id='a'/></sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] =
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>",
            ["xl/worksheets/sheet1.xml"] = sheet,
        };
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using var stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    private static void ReadTable(byte[] bytes) =>
        Assert.All(Readers, lines => ModelReader.Read(new SourceText($"compartment X\nX' = sum(x)\n{lines}"), _ => bytes));

    // Well-formed XML gets past the XML reader, and so reaches ours.
    private static string Grafted(Mutator mutator, XElement root)
    {
        var elements = root.Descendants().ToList();
        var (target, donor) = (mutator.Pick(elements), mutator.Pick(elements));
        var attributes = elements.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration).ToList();
        Action[] changes =
        [
            target.Remove,
            () => target.ReplaceWith(new XElement(donor)),
            () => target.Add(new XElement(donor)),
            () => target.Name = target.Name.Namespace + donor.Name.LocalName,
            () => mutator.Pick(attributes).Remove(),
            () => mutator.Pick(attributes).Value = mutator.Pick(attributes).Value,
            () => mutator.Pick(attributes).Value = mutator.Pick(["0", "-1", "INF", "NaN", "1e400", "", "t", "true"]),
        ];
        (attributes.Count == 0 ? target.Remove : mutator.Pick(changes))();
        return $"{root}";
    }
}
