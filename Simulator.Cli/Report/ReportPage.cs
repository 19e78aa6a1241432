using System.Net;
using System.Text;
using System.Text.Json;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>Puts the page together: each <c>{{name}}</c> in the template is the title, the data, or another embedded file.</summary>
internal static class ReportPage
{
    public static void Write(Stream output, CheckResult result, Recording recording)
    {
        string[] pieces = Resource("report.html").Split(["{{", "}}"], StringSplitOptions.None);
        for (int i = 0; i < pieces.Length; i++)
        {
            if (i % 2 == 1 && pieces[i] == "data")
                WriteData();
            else
                output.Write(Encoding.UTF8.GetBytes(i % 2 == 0 ? pieces[i] : pieces[i] == "title" ? Title() : Resource(pieces[i])));
        }

        string Title() =>
            WebUtility.HtmlEncode(Ink.Safe($"{(result.Passed ? "PASS" : "FAIL")}: {result.Chips[0].PartName}, {result.Source.Name}"));

        // The default encoder escapes <, > and &, so no text can close the script element that holds this.
        void WriteData()
        {
            using var json = new Utf8JsonWriter(output);
            json.Object(null, () =>
            {
                new VerdictJson(json, result.Source, result.Chips[0]).Write(recording);
                new ChipJson(json, result.Chips[0].Model).Write(recording.Board, isGuess: result.Chips[0].BoardIsGuess);
                new TrafficJson(json, result.Chips[0].Model.Part, recording).Write();
            });
        }
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
