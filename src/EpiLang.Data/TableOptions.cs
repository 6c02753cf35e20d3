namespace EpiLang.Data;

/// <summary>What settles a file that could be read in two ways. Each is null unless the user gives it.</summary>
/// <param name="Decimal"><c>.</c> or <c>,</c>.</param>
/// <param name="Dates"><c>dmy</c> or <c>mdy</c>.</param>
/// <param name="Sheet">The name of a workbook's sheet.</param>
internal sealed record TableOptions(string? Decimal = null, string? Dates = null, string? Sheet = null);
