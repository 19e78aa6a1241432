using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Vectors;

/// <summary>Reads a <c>.vec</c> file: its version, its settings, then its statements.</summary>
internal sealed class VectorFile
{
    public const int Version = 2;
    public const int MaxBytes = 16 << 20;
    public const string Extension = ".vec";

    // In characters. A shorter vector is parsed before a thread would be of use.
    private const int LeastParsedAhead = 1 << 18;

    private static readonly string[] Keywords = [.. StepSyntax.Keywords, "expect", "allow", .. SettingSyntax.Keywords, "version"];

    private readonly string path;
    private readonly RunOptions options;
    private readonly bool readsExpectations;
    private readonly SettingSyntax settings;
    private readonly HashSet<Rule> allowed = [];
    private readonly List<string> inputs;
    private readonly List<string> notes = [];
    private readonly HashSet<Rule> named = [];
    private int version;
    private bool isPastSettings;
    private bool isInDisplay;
    private VectorSetup? setup;
    private StepSyntax? steps;

    private VectorFile(string path, RunOptions options, bool readsExpectations)
    {
        this.path = path;
        this.options = options;
        this.readsExpectations = readsExpectations;
        inputs = [path, .. options.NamedFiles];
        settings = new SettingSyntax(path, inputs);
    }

    public static OutputKind Kind { get; } = new("a vector", [Extension], StartsWithVersion);

    private bool HasVersion => version > 0;

    /// <param name="path">The file.</param>
    /// <param name="options">What the command line says, which wins over the file.</param>
    /// <param name="readsExpectations">False to skip them, so that they cannot stand in the way of another part or board.</param>
    public static Vector Read(string path, RunOptions options, bool readsExpectations = true) =>
        new VectorFile(path, options, readsExpectations).Read(text: null);

    /// <summary>For text that is in no file, and names none.</summary>
    public static Vector Of(string name, string text, RunOptions options) =>
        new VectorFile(name, options, readsExpectations: true).Read(text);

    /// <summary>By its extension, or by a first statement that gives a version. A pipe is not looked into.</summary>
    public static bool IsVector(string path)
    {
        if (path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase))
            return true;
        if (!InputFile.CanLookInto(path, MaxBytes))
            return false;
        using FileStream file = InputFile.Open(path);
        return StartsWithVersion(InputFile.Head(file));
    }

    /// <summary>Gives an error its line.</summary>
    public static T AtLine<T>(string path, int line, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException e)
        {
            throw InputException.AtLine(path, line, e.Message);
        }
    }

    private static bool StartsWithVersion(string head)
    {
        string? first = head.Split('\n', '\r').Select(line => line.Split('#')[0].Trim()).FirstOrDefault(line => line.Length > 0);
        return first?.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var keyword, var number]
            && keyword.Equals("version", StringComparison.OrdinalIgnoreCase) && number.All(char.IsAsciiDigit);
    }

    private static IEnumerable<Statement> OnSecondThread(IEnumerable<Statement> statements)
    {
        using IEnumerator<Statement> parsing = statements.GetEnumerator();
        var ring = new BlockRing<Statement>("Vector reader", Fill, blocks: 4, blockLength: 512);
        try
        {
            while (ring.Take() is { Count: > 0 } block)
            {
                foreach (Statement statement in block)
                    yield return statement;
            }
        }
        finally
        {
            ring.DisposeAndWait();
        }

        int Fill(Statement[] block)
        {
            int count = 0;
            while (count < block.Length && parsing.MoveNext())
                block[count++] = parsing.Current;
            return count;
        }
    }

    // The first pass finds every mistake before anything is run.
    private Vector Read(string? text)
    {
        text ??= TextFile.Read(path, MaxBytes, notes);
        HashSet<Rule> expected = [];
        bool expectsInternals = false;
        bool hasExpectations = false;
        int displays = 0;
        int lastLine = 1;
        foreach (Statement statement in Parse(text))
        {
            if (statement is FindingExpectation { Wanted: Rule rule })
                expected.Add(rule);
            expectsInternals |= statement is Expectation and not (DisplayExpectation or FindingExpectation);
            hasExpectations |= statement is Expectation;
            displays += statement is DisplayExpectation { StartsDisplay: true } ? 1 : 0;
            lastLine = statement.Line;
        }

        if (!HasVersion)
            throw InputException.In(path, $"holds no statement. A vector starts with: version {Version}");
        setup ??= settings.Resolve(options);
        if (version == 1 && expected.Contains(RuleBook.Get(RuleId.PartialByte)))
            setup = setup with { Chip = setup.Chip with { NotesShortReads = true } };
        if (version == 1 && !expected.Contains(RuleBook.Get(RuleId.InputLevel)))
            setup = setup with { Chip = setup.Chip with { IgnoresRails = true } };
        return new Vector(path, setup, ParseAgain(text))
        {
            Allowed = allowed,
            Waived = [.. RuleBook.All.Where(rule => rule.SinceVector > version && !named.Contains(rule) && !allowed.Contains(rule))],
            Expected = expected,
            ExpectsInternals = expectsInternals,
            HasExpectations = hasExpectations,
            Displays = displays,
            LastLine = lastLine,
            Inputs = inputs,
            Notes = notes,
        };
    }

    private IEnumerable<Statement> ParseAgain(string text)
    {
        IEnumerable<Statement> statements = new VectorFile(path, options, readsExpectations) { setup = setup }.Parse(text);
        foreach (Statement statement in text.Length < LeastParsedAhead ? statements : OnSecondThread(statements))
            yield return statement;
    }

    private IEnumerable<Statement> Parse(string text)
    {
        for (int number = 1, start = 0; start < text.Length; number++)
        {
            options.Capture.Cancellation.ThrowIfCancellationRequested();
            int end = text.IndexOf('\n', start) is int found and >= 0 ? found : text.Length;
            if (ReadLine(number, text, start..end) is Statement statement)
                yield return Grouped(statement);
            start = end + 1;
        }
    }

    private Statement Grouped(Statement statement)
    {
        bool startsDisplay = !isInDisplay;
        isInDisplay = statement is DisplayExpectation || (isInDisplay && statement is Expectation);
        return startsDisplay && statement is DisplayExpectation first ? first with { StartsDisplay = true } : statement;
    }

    private Statement? ReadLine(int line, string file, Range place)
    {
        if (HasVersion && file.AsSpan(place).TrimStart() is ['|', .. var inline])
        {
            settings.AddInline(line, inline.ToString());
            return null;
        }

        Words words = AtLine(path, line, () => new Words(file, place));
        if (words.AtEnd)
            return null;
        string keyword = AtLine(path, line, () => HasVersion ? words.Choice(Keywords) : ReadVersion(words));
        settings.EndInline();

        // The settings' errors have their own lines.
        if (keyword == "expect" || StepSyntax.Keywords.Contains(keyword))
        {
            setup = setup ?? settings.Resolve(options);
            isPastSettings = true;
        }

        return AtLine(path, line, () => ReadStatement(line, keyword, words));
    }

    private static string ReadVersion(Words words) => words.TakeIf("version")
        ? "version"
        : throw new InputException($"a vector starts with its format version. Add as the first line: version {Version}");

    private Statement? ReadStatement(int line, string keyword, Words words)
    {
        Statement? statement = null;
        switch (keyword)
        {
            case "version" when HasVersion:
                throw new InputException("the version is given twice. Keep one vector in a file.");
            case "version":
                version = words.Integer(1, int.MaxValue);
                if (version > Version)
                    throw new InputException($"this vector is of version {version}, and this htm16xx reads up to version {Version}. "
                        + "Update the tool.");
                break;
            case "allow":
                allowed.UnionWith(words.Each(() => RuleBook.Get(words.Take("a rule's name"))));
                break;
            case "expect":
                if (version < Version)
                    named.UnionWith(words.Rest.Select(RuleBook.Find).OfType<Rule>());
                if (!readsExpectations)
                    return null;
                statement = ExpectSyntax.Read(line, words, setup!);
                break;
            case var _ when StepSyntax.Keywords.Contains(keyword):
                steps ??= new StepSyntax(path, setup!, options.Capture, inputs);
                statement = steps.Read(keyword, words) is { } run ? new Step(line, run) : null;
                break;
            case var _ when isPastSettings:
                throw new InputException($"'{keyword}' is a setting, and holds for the whole run. "
                    + "Move it above the first action or expectation.");
            case var _ when version == 1 && SettingSyntax.SinceVersion2.Contains(keyword):
                throw new InputException($"'{keyword}' is not in version 1 of the format. Make the first line: version 2");
            default:
                settings.Read(line, keyword, words);
                break;
        }

        words.End();
        return statement;
    }
}
