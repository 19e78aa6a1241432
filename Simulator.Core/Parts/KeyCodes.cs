using System.Numerics;

namespace Htm16xx.Sim.Parts;

/// <summary>How a two-wire part reports its keys: as the code of one of them, in one byte.</summary>
internal sealed class KeyCodes
{
    private const int TitanNoKey = 0xFF;
    private const int TitanScans = 8;

    // The TM1650's code is 0PRR R1CC: pressed, the KI line, and the digit.
    private const int PressedBit = 0b0100_0000;
    private const int AlwaysSetBit = 0b0000_0100;
    private const int LineShift = 3;
    private const int Digits = 4;
    private const int Lines = 7;
    private const int FirstTm1650Code = 0x2E;

    // Each with its keys as a mask, the one that wins first.
    private readonly (byte Code, ulong Keys)[] table;

    private KeyCodes((byte Code, ulong Keys)[] table, byte atPowerOn)
    {
        this.table = table;
        AtPowerOn = atPowerOn;
    }

    /// <summary>The code before any key has been pressed.</summary>
    public byte AtPowerOn { get; }

    /// <summary>The keys are scanned by the digits, as on the TM1650, and a code stays after its key is released.</summary>
    public bool AreOnGrids { get; private init; }

    public IReadOnlyList<(byte Code, ulong Keys)> Table => table;

    /// <summary>F7 down for K1 with KS1 and on, then EF down for K2.</summary>
    public static KeyMap Titan(int scans, int lines)
    {
        var keys = new Key?[TitanScans * lines];
        var table = new List<(byte, ulong)>();
        for (int bit = 0; bit < keys.Length; bit++)
        {
            if (bit % TitanScans >= scans)
                continue;
            keys[bit] = new Key((bit / TitanScans) + 1, (bit % TitanScans) + 1);
            table.Add(((byte)(TitanNoKey - TitanScans - bit), 1UL << bit));
        }

        return new KeyMap(keys) { Codes = new KeyCodes([.. table], TitanNoKey) };
    }

    /// <summary>KI1-7 x DIG1-4, and KI1 with KI2 as an eighth line, which wins.</summary>
    public static KeyMap Tm1650()
    {
        int[] bits = [.. Enumerable.Range(0, Lines * Digits)];
        var pairs = Enumerable.Range(0, Digits).Select(digit => (CodeOf(Lines, digit), 1UL << digit | 1UL << (Digits + digit)));
        var singles = bits.Select(bit => (CodeOf(bit / Digits, bit % Digits), 1UL << bit));
        return new KeyMap([.. bits.Select(bit => (Key?)new Key((bit / Digits) + 1, (bit % Digits) + 1))])
        {
            Codes = new KeyCodes([.. pairs, .. singles], FirstTm1650Code) { AreOnGrids = true },
        };

        static byte CodeOf(int line, int digit) => (byte)(PressedBit | line << LineShift | AlwaysSetBit | digit);
    }

    /// <summary>The code for the keys that are down, given the one before. A key keeps its code for as long as it is held.</summary>
    public byte Next(byte before, ulong down)
    {
        ulong held = KeysOf(before);
        foreach ((byte code, ulong keys) in table)
        {
            if ((keys & ~down) != 0)
                continue;
            bool staysFirst = held != 0 && (held & ~down) == 0 && BitOperations.PopCount(keys) <= BitOperations.PopCount(held);
            return staysFirst ? before : code;
        }

        return AreOnGrids ? (byte)(before & ~PressedBit) : AtPowerOn;
    }

    public ulong KeysOf(byte code)
    {
        foreach ((byte known, ulong keys) in table)
        {
            if (known == code)
                return keys;
        }

        return 0;
    }

    public bool CanSend(byte code) => code == AtPowerOn || (AreOnGrids && code < PressedBit) || KeysOf(code) != 0;
}
