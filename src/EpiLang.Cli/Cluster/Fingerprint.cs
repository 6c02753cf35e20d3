using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace EpiLang.Cli;

/// <summary>A short text that changes with a model's file, with its data, and with the version of this program.</summary>
internal static class Fingerprint
{
    public static string Of(Model model)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var initial = model.Compartments.Select(compartment => $"{compartment.Name} = {compartment.Initial}");
        hash.AppendData(
            Terminal.Utf8.GetBytes(
                string.Join('\n', [$"{typeof(Model).Assembly.GetName().Version}", model.Structure.Source.Text, .. initial])
            )
        );
        double[] numbers =
        [
            .. model.Values.Numbers.Where(double.IsFinite),
            .. model.Inputs.SelectMany(input => input.Series.Times.Concat(input.Series.Values)),
        ];
        hash.AppendData(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return Convert.ToHexStringLower(hash.GetCurrentHash())[..16];
    }
}
