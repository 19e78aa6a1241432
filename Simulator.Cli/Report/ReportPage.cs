using System.Net;
using System.Text;
using System.Text.Json;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>Puts the page together: each <c>{{name}}</c> in the template is the title, the data, or another embedded file.</summary>
internal static class ReportPage
{
    public static void Write(Stream output, CheckResult result, IReadOnlyList<Recording> recordings)
    {
        string[] pieces = Resource("report.html").Split(["{{", "}}"], StringSplitOptions.None);
        for (int i = 0; i < pieces.Length; i++)
        {
            if (i % 2 == 1 && pieces[i] == "data")
                WriteData();
            else
                output.Write(Encoding.UTF8.GetBytes(i % 2 == 0 ? pieces[i] : pieces[i] == "title" ? Title() : Resource(pieces[i])));
        }

        string Title()
        {
            string chips = result.Chips is [ChipResult only] ? only.PartName : $"{result.Chips.Count} chips";
            return WebUtility.HtmlEncode(Ink.Safe($"{(result.Passed ? "PASS" : "FAIL")}: {chips}, {result.Source.Name}"));
        }

        // The default encoder escapes <, > and &, so no text can close the script element that holds this.
        void WriteData()
        {
            using var json = new Utf8JsonWriter(output);
            json.Objects(null, result.Chips.Zip(recordings), each =>
            {
                (ChipResult chip, Recording recording) = each;
                new VerdictJson(json, result.Source, chip).Write(recording);
                new ChipJson(json, chip.Model).Write(chip.Panel.Wiring);
                new TrafficJson(json, chip.Model.Part, recording).Write();
            });
        }
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
