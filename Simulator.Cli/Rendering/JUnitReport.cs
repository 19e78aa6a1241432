using System.Text;
using System.Xml;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>The results of <c>test</c> as JUnit XML, a test case for each vector.</summary>
internal static class JUnitReport
{
    public static void Write(Stream stream, IReadOnlyList<TestCase> tests)
    {
        using var xml = XmlWriter.Create(stream,
            new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false), NewLineChars = "\n" });
        foreach (string element in (string[])["testsuites", "testsuite"])
        {
            Start(xml, element, ("name", "htm16xx"), ("tests", $"{tests.Count}"), ("failures", $"{tests.Count(test => test.HasFailed)}"),
                ("errors", $"{tests.Count(test => test.Result is null)}"), ("time", $"{tests.Sum(test => test.Took.TotalSeconds):0.000}"));
        }

        foreach (TestCase test in tests)
            WriteCase(xml, test);
        xml.WriteEndDocument();
    }

    private static void WriteCase(XmlWriter xml, TestCase test)
    {
        string folder = Path.GetDirectoryName(test.Path) is { Length: > 0 } parent ? parent : "vectors";
        string name = Path.GetFileName(test.Path) is { Length: > 0 } file ? file : test.Path;
        Start(xml, "testcase", ("name", name), ("classname", folder), ("file", test.Path), ("time", $"{test.Took.TotalSeconds:0.000}"));
        if (test.Result is null)
        {
            WriteProblem(xml, "error", test.Error!, test.Error!);
        }
        else if (test.Result.Failures is [var first, ..] failures)
        {
            using var text = new StringWriter { NewLine = "\n" };
            foreach (var failure in failures)
                new Terminal(text, text, Stream.Null).WriteFailure(test.Path, failure);
            string message = $"{TestReport.Headline(test.Path, first)}: expected {first.Mismatch.Expected}, actual {first.Mismatch.Actual}";
            WriteProblem(xml, "failure", message, text.ToString());
        }

        if (test.Result is { Notes.Count: > 0 })
            xml.WriteElementString("system-out", Legal(string.Join('\n', test.Result.Notes)));
        xml.WriteEndElement();
    }

    private static void WriteProblem(XmlWriter xml, string element, string message, string text)
    {
        Start(xml, element, ("message", message));
        xml.WriteString(Legal(text));
        xml.WriteEndElement();
    }

    private static void Start(XmlWriter xml, string element, params (string Name, string Value)[] attributes)
    {
        xml.WriteStartElement(element);
        foreach ((string name, string value) in attributes)
            xml.WriteAttributeString(name, Legal(value));
    }

    // XML has no way to hold most control characters, so they are spelt out. Going by runes also replaces half a surrogate pair.
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune =>
            rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? $"\\u{rune.Value:X4}" : rune.ToString()));
}
