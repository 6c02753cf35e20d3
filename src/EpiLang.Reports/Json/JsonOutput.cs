using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace EpiLang.Reports;

/// <summary>
/// The conventions of all JSON output: Greek letters as they are, formulas as strings, null for what is unknown.
/// </summary>
internal static class JsonOutput
{
    public static string Object(Action<Utf8JsonWriter> writeMembers)
    {
        using var buffer = new MemoryStream();
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.Object(null, () => writeMembers(json));
        }

        return Encoding.UTF8.GetString(buffer.ToArray()) + "\n";
    }

    /// <summary>Writes an object as a member, or as an element if the key is null.</summary>
    public static void Object(this Utf8JsonWriter json, string? key, Action writeMembers)
    {
        json.Key(key).WriteStartObject();
        writeMembers();
        json.WriteEndObject();
    }

    public static void Array<T>(this Utf8JsonWriter json, string? key, IEnumerable<T> items, Action<T> writeItem)
    {
        json.Key(key).WriteStartArray();
        foreach (var item in items)
        {
            writeItem(item);
        }

        json.WriteEndArray();
    }

    public static void Formula(this Utf8JsonWriter json, string? key, Expr? formula) =>
        json.Key(key).WriteStringValue(formula?.ToString());

    public static void Formulas(this Utf8JsonWriter json, string key, IEnumerable<Expr> formulas) =>
        json.Array(key, formulas, formula => json.Formula(null, formula));

    public static void Number(this Utf8JsonWriter json, string? key, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.Key(key).WriteNumberValue(number + 0.0);
        }
        else
        {
            json.Key(key).WriteNullValue();
        }
    }

    public static void Boolean(this Utf8JsonWriter json, string key, bool? value)
    {
        if (value is { } known)
        {
            json.WriteBoolean(key, known);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    /// <summary>Writes the members <c>formula</c> and <c>value</c>.</summary>
    public static void Members(this Utf8JsonWriter json, Result result)
    {
        json.Formula("formula", result.Formula);
        json.Number("value", result.Value);
    }

    public static void Result(this Utf8JsonWriter json, string? key, Result result) =>
        json.Object(key, () => json.Members(result));

    public static void Estimate(this Utf8JsonWriter json, string key, Estimate? estimate)
    {
        if (estimate is null)
        {
            json.WriteNull(key);
            return;
        }

        json.Object(key, () =>
        {
            json.Number("value", estimate.Value);
            json.Number("lower", estimate.Lower);
            json.Number("upper", estimate.Upper);
        });
    }

    public static void Matrix<T>(this Utf8JsonWriter json, string key, Matrix<T>? matrix, Action<T> writeEntry)
    {
        if (matrix is null)
        {
            json.WriteNull(key);
            return;
        }

        json.Array(key, Enumerable.Range(0, matrix.RowCount).Select(matrix.Row), row => json.Array(null, row, writeEntry));
    }

    private static Utf8JsonWriter Key(this Utf8JsonWriter json, string? key)
    {
        if (key is not null)
        {
            json.WritePropertyName(key);
        }

        return json;
    }
}
