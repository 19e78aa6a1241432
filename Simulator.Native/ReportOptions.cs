using System.Runtime.InteropServices;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Rules;
using static Htm16xx.Sim.Native.Arguments;

namespace Htm16xx.Sim.Native;

/// <summary><c>htm16xx_report_options</c>. A field added later must be read only when <see cref="size"/> covers it.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct ReportOptions
{
    private const int CodeBytes = 1024;

    private readonly uint size;
    private readonly Style flags;
    private readonly byte* name;
    private readonly byte* description;
    private readonly byte* notes;
    private readonly byte* ignored;
    private readonly delegate* unmanaged<void*, long, byte*, nuint, void> codeAt;
    private readonly void* context;

    [Flags]
    private enum Style : uint
    {
        Strict = 1,
        Colour = 2,
        All = Strict | Colour,
    }

    public bool HasColour => flags.HasFlag(Style.Colour);

    public SourceSummary Source => new(OptionalText(name) ?? "htm16xx", OptionalText(description) ?? "a virtual device");

    public string[] Notes => Items(notes, '\n');

    public Standard Standard => new()
    {
        IsStrict = flags.HasFlag(Style.Strict),
        Ignored = [.. Items(ignored, ',').Select(RuleBook.Get)],
    };

    public static ReportOptions Read(ReportOptions* given)
    {
        if (given is null)
            return default;
        RequireKnownFields(given, given->size, sizeof(ReportOptions), "HTM16XX_REPORT_OPTIONS_INIT", (uint)(given->flags & ~Style.All));
        return *given;
    }

    /// <summary>Asks the caller which code was at work at each place in a transaction.</summary>
    public void Locate(IEnumerable<Finding> findings)
    {
        if (codeAt is null)
            return;
        byte* code = stackalloc byte[CodeBytes];
        foreach (FindingPlace? place in findings.SelectMany(finding => finding.Places.Append(finding.Worst)))
        {
            if (place?.Transaction is null)
                continue;
            new Span<byte>(code, CodeBytes).Clear();
            codeAt(context, place.Time.Picoseconds, code, CodeBytes);
            code[CodeBytes - 1] = 0;
            place.Code = *code == 0 ? null : OptionalText(code);
        }
    }

    private static string[] Items(byte* list, char separator) =>
        OptionalText(list)?.Split(separator, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];
}
