using System.Globalization;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// Reads an <c>expect</c> line. Those on registers, reads and findings are here; the panel and the pins have their own files.
/// </summary>
internal static class ExpectSyntax
{
    public const string Unknown = "unknown";

    private const string UnknownByte = "--";
    private const string AnyByte = "xx";

    public static Expectation Read(int line, Words words, VectorSetup setup)
    {
        Part part = setup.Part;
        string subject = words.Choice(
            "text", "leds", "display", "brightness", "ram", "grids", "address", "addressing", "keys", "touch",
            "pin", "active", "pulse", "period", "finding", "no");
        return subject switch
        {
            "text" => new DisplayExpectation(line, new ExpectedText(words.Take("the text, in \"quotes\""), setup.Panel)),
            "leds" => new DisplayExpectation(line, setup.Leds.Read(words)),
            "display" => new DisplayExpectation(line, new ExpectedSwitch(OnOrUnknown())),
            "brightness" => new DisplayExpectation(line, new ExpectedBrightness(NumberOrUnknown(0, 7))),
            "ram" => new Expectation(line, ReadRam(words, part)),
            "grids" => Of(Number(NumberOrUnknown(1, LedSet.MaxGrids)), run => Number(run.Chip.Display.Grids(part))),
            "address" => Of(words.TakeIf(Unknown) ? Unknown : Hex(2, "an address in hex, such as 0E"),
                run => ToHex(run.Chip.Registers.Address, 2) ?? Unknown),
            "addressing" => Of(words.Choice("auto", "fixed"), run => run.Chip.Registers.IsFixedAddress ? "fixed" : "auto"),
            "keys" => new Expectation(line, ReadKeys(words)),
            "touch" => Of(Hex(4, "the touch word in hex, such as A0FF"), run => ToHex(run.TouchWord, 4) ?? "no whole word was read"),
            "finding" => ReadFinding(line, words),
            "no" => ReadAbsence(line, words),
            _ => new Expectation(line, PinExpectations.Read(subject, words, part)),
        };

        Expectation Of(string expected, Func<VectorRun, string> actual) => new(line, run => Mismatch.Of(subject, expected, actual(run)));

        int? NumberOrUnknown(int least, int most) => words.TakeIf(Unknown) ? null : words.Integer(least, most);

        bool? OnOrUnknown() => words.Choice("on", "off", Unknown) switch { "on" => true, "off" => false, _ => null };

        string Hex(int digits, string wanted) => ToHex(Words.Hex(words.Take(wanted), digits, wanted), digits)!;
    }

    public static string Number(int? value) => value?.ToString(CultureInfo.InvariantCulture) ?? Unknown;

    private static string? ToHex(int? value, int digits) => value?.ToString(digits == 2 ? "X2" : "X4", CultureInfo.InvariantCulture);

    private static Func<VectorRun, Mismatch?> ReadRam(Words words, Part part)
    {
        const string Wanted = "an address in hex and a colon, such as 04:";
        int first = words.Peek.EndsWith(':') ? Words.Hex(words.TakeSpan(Wanted)[..^1], 2, Wanted) : 0;
        string[] expected = ReadBytes(words);
        if (first + expected.Length > part.RamBytes)
            throw new InputException($"the bytes run to address {first + expected.Length - 1:X2}, "
                + $"and {part.Name}'s RAM ends at {part.RamBytes - 1:X2}. Remove some.");
        return run => Compare($"ram from {first:X2}", expected,
            [.. expected.Select((_, i) => ToHex(run.Chip.Display[first + i], 2) ?? UnknownByte)]);
    }

    private static Func<VectorRun, Mismatch?> ReadKeys(Words words)
    {
        string[] expected = ReadBytes(words);
        return run => Compare("keys", expected, run.Keys is { Count: > 0 } keys
            ? [.. keys.Select(value => ToHex(value, 2)!)]
            : ["no key byte was read"]);
    }

    private static string[] ReadBytes(Words words)
    {
        const string Wanted = $"bytes in hex, such as 3F 06, with {UnknownByte} for one never written and {AnyByte} for any";
        const int MaxBytes = 64;
        List<(string Word, int Count)> runs = words.Each(() => (words.Repeated(Wanted, out int count).ToString(), count));
        return runs.Sum(each => each.Count) > MaxBytes
            ? throw new InputException($"a line expects at most {MaxBytes} bytes. Remove some.")
            : [.. runs.SelectMany(each => Enumerable.Repeat(Normal(each.Word.ToLowerInvariant()), each.Count))];

        static string Normal(string word) => word is UnknownByte or AnyByte ? word : ToHex(Words.Hex(word, 2, Wanted), 2)!;
    }

    private static Mismatch? Compare(string subject, string[] expected, string[] actual) =>
        expected.Length == actual.Length
            && expected.Zip(actual).All(pair => pair.First == pair.Second || (pair.First == AnyByte && pair.Second.Length == 2))
            ? null
            : new Mismatch(subject, string.Join(' ', expected), string.Join(' ', actual));

    private static FindingExpectation ReadFinding(int line, Words words)
    {
        Rule rule = RuleBook.Get(words.Take("a rule's name"));
        int? count = words.AtEnd ? null : words.Integer(1, int.MaxValue);
        _ = words.TakeIf("times") || words.TakeIf("time");
        return new FindingExpectation(line, run =>
        {
            Finding? finding = Find(run, rule);
            run.Accept(rule, count is null ? long.MaxValue : Math.Max(count.Value, finding?.Count ?? 0));
            return finding is not null && finding.Count == (count ?? finding.Count)
                ? null
                : new Mismatch($"finding {rule.Name}", count is null ? "at least once" : Times(count.Value), Describe(finding));
        }, rule, count);
    }

    private static FindingExpectation ReadAbsence(int line, Words words)
    {
        if (words.Choice("finding", "findings") == "findings" || words.AtEnd)
        {
            return new FindingExpectation(line, run =>
            {
                List<Finding> found = [.. run.Unexpected];
                found.ForEach(finding => run.Accept(finding.Definition));
                return found.Count == 0 ? null : new Mismatch("findings", "none", string.Join('\n', found));
            });
        }

        Rule rule = RuleBook.Get(words.Take("a rule's name"));
        return new FindingExpectation(line, run =>
        {
            if (Find(run, rule) is not Finding finding)
                return null;
            run.Accept(rule);
            return new Mismatch($"finding {rule.Name}", "never", Describe(finding));
        });
    }

    private static Finding? Find(VectorRun run, Rule rule) =>
        run.Findings.FirstOrDefault(finding => finding.Definition.Id == rule.Id);

    private static string Times(long count) => Annotation.Count(count, "time");

    private static string Describe(Finding? finding) =>
        finding is null ? "never" : $"{Times(finding.Count)}: {finding.Message} (first at {finding.Places[0].Place})";
}
