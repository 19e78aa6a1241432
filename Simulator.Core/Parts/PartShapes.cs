namespace Htm16xx.Sim.Parts;

/// <summary>The shorthand that the built-in parts are written in.</summary>
internal static class PartShapes
{
    /// <summary>The mask of a run of SEG pins.</summary>
    public static int Seg(int first, int last) => (1 << last) - (1 << (first - 1));

    public static Part Named(string name, Part part) => part with { Name = name, BaseName = name };

    // A byte holds an odd KS line from bit 0 and the next line from bit 3, K1 lowest.
    public static KeyMap MultiplexedKeys(int bytes, int firstScan, int lastScan, params int[] lines) =>
        Keys(bytes, firstScan, lastScan, lines, key => (key.Scan % 2 == 1 ? 0 : 3) + key.Line - 1);

    // A nibble holds one KS line, K3 lowest.
    public static KeyMap EightGridKeys(int bytes, int lastScan, params int[] lines) =>
        Keys(bytes, 1, lastScan, lines, key => (key.Scan % 2 == 1 ? 0 : 4) + 3 - key.Line);

    private static KeyMap Keys(int bytes, int firstScan, int lastScan, int[] lines, Func<Key, int> bitInByte)
    {
        var bits = new Key?[bytes * 8];
        foreach (int line in lines)
        {
            for (int scan = firstScan; scan <= lastScan; scan++)
                bits[((scan - 1) / 2 * 8) + bitInByte(new Key(line, scan))] = new Key(line, scan);
        }

        return new KeyMap(bits);
    }
}
