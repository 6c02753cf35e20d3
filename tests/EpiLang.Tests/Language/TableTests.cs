using System.IO.Compression;
using System.Text;

namespace EpiLang.Tests.Language;

public class TableTests
{
    private const string Vector =
        "index age = niño, adult\nparam p[age] = csv(\"d.csv\", \"Mean value\"OPTIONS)\ncompartment X\n0 -> X @ sum(p)";
    private const string Series = "input u = csv(\"d.csv\", \"u\"OPTIONS)\ncompartment X\n0 -> X @ u";

    [Theory]
    [InlineData("age,Mean value\nniño,1.5\nadult,1200.25\n", "utf-8")]
    [InlineData("age;Mean value\r\nadult;1.200,25\r\nniño;1,5", "windows-1252")]
    [InlineData("\uFEFFAge\t MEAN VALUE \nniño\t1.5\n\n\nadult\t1200.25\n", "utf-16")]
    [InlineData("\uFEFFSurvey of 2020\n\nage,note,mean value\nniño,\"a, b\",1.5\n,,\nadult,,\"1,200.25\"\n", "utf-8")]
    [InlineData("\"\",\"age\",\"Mean value\"\n\"1\",\"niño\",1.5e0\n\"2\",\"adult\",1200.25\n", "utf-8")]
    public void A_table_reads_as_people_save_it(string text, string encoding)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Assert.Equal([1.5, 1200.25], Read(Vector, Encoding.GetEncoding(encoding).GetBytes(text)).Model.Values.Numbers);
    }

    [Fact]
    public void A_workbook_reads_like_text() =>
        Assert.Equal(
            [1.5, 1200.25],
            Read(Vector, Workbook(["age", "Mean value"], ["niño", 1.5], ["adult", 1200.25])).Model.Values.Numbers
        );

    [Theory]
    [InlineData("2020-03-04", "2020-04-05", "", 32)]
    [InlineData("4 Mar 2020", "5 April 2020", "", 32)]
    [InlineData("04/03/2020", "15/03/2020", "", 11)]
    [InlineData("03/04/2020", "03/15/2020", "", 11)]
    [InlineData("03/04/2020", "04/04/2020", ", dates = \"dmy\"", 1)]
    [InlineData("03/04/2020", "04/04/2020", ", dates = \"mdy\"", 31)]
    public void Dates_count_days_from_the_first(string first, string second, string options, double days) =>
        Assert.Equal(
            [0, days],
            Read(Series, Encoding.UTF8.GetBytes($"date,u\n{first},1\n{second},2\n"), options)
                .Model.Inputs[0]
                .Series.Times.ToList()
        );

    [Theory]
    [InlineData(Series, "date,u\n03/04/2020,1\n04/04/2020,2", "dates = \"dmy\"")]
    [InlineData(Series, "t,u\n1,1\n1,2", "there twice")]
    [InlineData(Vector, "age;Mean value\nniño;1,234\nadult;5", "decimal = \",\"")]
    [InlineData(Vector, "age,Mean value\nniño,1\nelder,5", "`elder` on line 3")]
    [InlineData(Vector, "age,Mean value\nniño,1", "no row for [adult]")]
    [InlineData(Vector, "age,Mean value\nniño,1\nadult,many", "`many` on line 3")]
    [InlineData(Vector, "age,median\nniño,1\nadult,2", "no column")]
    [InlineData(Vector, "", "empty")]
    public void A_doubtful_table_is_refused(string model, string text, string words)
    {
        var error = Assert.Single(Read(model, Encoding.UTF8.GetBytes(text)).Diagnostics, each => each.Severity == Severity.Error);
        Assert.Contains(words, $"{error.Message} {error.Fix}");
    }

    [Theory]
    [InlineData("age,b,a\nb,4,3\na,2,1")]
    [InlineData("1,2\n3,4")]
    [InlineData("from,to,n\na,a,1\nb,b,4\na,b,2\nb,a,3")]
    public void A_matrix_is_matched_by_label(string text) =>
        Assert.Equal(
            [1, 2, 3, 4],
            Read(
                "index g = a, b\nparam C[g, g] = csv(\"d.csv\")\ncompartment X\n0 -> X @ sum(C)",
                Encoding.UTF8.GetBytes(text)
            ).Model.Values.Numbers
        );

    private static ReadResult Read(string model, byte[] bytes, string options = "") =>
        ModelReader.Read(new SourceText(model.Replace("OPTIONS", options), "m.epi"), _ => bytes);

    private static byte[] Workbook(params object[][] rows)
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        static string Cell(object value) =>
            value is string text
                ? $"<c t='inlineStr'><is><t>{text}</t></is></c>"
                : FormattableString.Invariant($"<c><v>{value}</v></c>");

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }

            var relations = $"{Schemas}/officeDocument/2006/relationships";
            var (main, package) = ($"xmlns='{Schemas}/spreadsheetml/2006/main'", $"xmlns='{Schemas}/package/2006/relationships'");
            var cells = string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"));
            Add(
                "xl/workbook.xml",
                $"<workbook {main} xmlns:r='{relations}'><sheets><sheet name='S' sheetId='1' r:id='a'/></sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships {package}><Relationship Id='a' Type='{relations}/worksheet' Target='s.xml'/></Relationships>"
            );
            Add("xl/s.xml", $"<worksheet {main}><sheetData>{cells}</sheetData></worksheet>");
        }

        return bytes.ToArray();
    }

    [Theory]
    [InlineData("", 0, 60)]
    [InlineData(", start = \"2024-02-01\"", -31, 29)]
    public void Dated_inputs_share_one_calendar(string option, double first, double second)
    {
        var text = $"input a = csv(\"a\"{option})\ninput b = csv(\"b\")\ncompartment X\n0 -> X @ a + b";
        var model = Model.Parse(text, "m.epi", path =>
            Encoding.UTF8.GetBytes(path == "a" ? "date,a\n2024-01-01,1" : "date,b\n45352,1")
        );
        Assert.Equal([first, second], model.Inputs.Select(input => input.Series.Times[0]));
    }

    [Fact]
    public void A_date_in_a_model_is_not_a_subtraction() =>
        Assert.Contains("EPI231", Run.On("compartment X\n0 -> X @ t > 2024-01-05", "check").Error);
}
