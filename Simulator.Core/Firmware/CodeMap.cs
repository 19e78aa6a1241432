using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Firmware;

/// <summary>
/// Names the code at an address. Files, lines and inlined functions come from addr2line, which is installed with the C compiler.
/// Without it there are the names in the symbol table.
/// </summary>
internal sealed partial class CodeMap(Target target, CancellationToken cancellation)
{
    private const int FramesShown = 3;

    // For each address, the functions from the innermost outwards.
    private readonly Dictionary<long, List<string>> frames = [];

    /// <summary>For each, such as <c>pulse (main.c:12), from send (main.c:30)</c>; null when the file has no symbol for it.</summary>
    public List<string?> Describe(IEnumerable<Origin> origins)
    {
        List<List<long>> chains = [.. origins.Select(origin => CallStack.Of(target, origin))];
        LookUp([.. chains.SelectMany(chain => chain).Distinct().Where(address => !frames.ContainsKey(address))]);
        return chains.ConvertAll(chain => frames[chain[0]].Count == 0
            ? null
            : string.Join(", from ", chain.SelectMany(address => frames[address]).Take(FramesShown)));
    }

    private void LookUp(List<long> addresses)
    {
        foreach (long address in addresses)
            frames[address] = target.Image.FunctionAt(address) is FunctionSymbol function ? [function.Name] : [];
        if (target.Image.Functions.Count == 0)
            return;
        Ask("addr2line", addresses);

        // Only the AVR's own reads stabs, which Debian's avr-gcc writes for a plain -g. It is old, and gives wrong lines from DWARF.
        if (target.Image.HasStabs)
            Ask("avr-addr2line", addresses.FindAll(address => !frames[address].Exists(frame => frame.EndsWith(')'))));
    }

    private void Ask(string program, List<long> addresses)
    {
        string[] arguments =
        [
            "--addresses", "--functions", "--inlines", "--demangle", "--basenames", "--exe", Path.GetFullPath(target.Image.Path),
            .. addresses.Select(address => $"0x{address:X}"),
        ];
        if (addresses.Count == 0 || OutsideProgram.Run(program, arguments, cancellation) is not { Succeeded: true, Output: string printed })
            return;

        // Each address is printed, and then a function and a place for each frame.
        foreach ((long address, string block) in addresses.Zip(AddressLine().Split(printed).Skip(1)))
        {
            List<string> found = [.. block.Split('\n', StringSplitOptions.RemoveEmptyEntries).Chunk(2).Select(FrameOf).OfType<string>()];
            if (found.Count > 0)
                frames[address] = found;
        }
    }

    private static string? FrameOf(string[] lines)
    {
        if (lines is not [string function and not "??", string place])
            return null;
        string name = Decoration().Replace(function, "");
        return FileAndLine().Match(place) is { Success: true } known ? $"{name} ({known.Value})" : name;
    }

    [GeneratedRegex(@"^0x[0-9a-f]+$", RegexOptions.Multiline)]
    private static partial Regex AddressLine();

    // A C++ function's parameters, and what the optimiser adds to the name of a copy.
    [GeneratedRegex(@"(\([^()]*\)( const)?( \[clone .*)?|\.(constprop|isra|part|lto_priv)\..*)$")]
    private static partial Regex Decoration();

    [GeneratedRegex(@"^[^?]+:[1-9][0-9]*")]
    private static partial Regex FileAndLine();
}
