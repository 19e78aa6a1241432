using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Whether a reading of a log makes commands. Only this and <see cref="FrameSearch"/> know which protocol is meant.</summary>
internal sealed class CommandSense
{
    /// <summary>More bytes than any one transaction has, even in faulty firmware.</summary>
    public const int Overlong = 40;

    private const int ClocksPerByte = 8;
    private const int LongTransaction = 3;

    private CommandTally tally;

    public int Count => tally.Frames;

    /// <summary>1 when every transaction is a command of its usual length; random bytes give about 0.15.</summary>
    public double Quality => tally.Likeness;

    /// <summary>Transactions that are commands of their usual length.</summary>
    public int Sound { get; private set; }

    /// <summary>Transactions that open with a command, whatever their length.</summary>
    public int Opened { get; private set; }

    /// <summary>What chance would hardly give: 1 for each sound transaction, 2 if it is long. A mode is just a small number.</summary>
    public int Evidence { get; private set; }

    /// <summary>The kinds of the transactions that are evidence.</summary>
    public HashSet<CommandKind> Kinds { get; } = [];

    public bool MakesSense => Quality >= 0.5;

    /// <summary>Mostly commands, and not just one number that happens to be one.</summary>
    public bool IsConvincing =>
        Quality >= 0.8 && (Kinds.Count > 1 || Kinds.Contains(CommandKind.Address) || Kinds.Contains(CommandKind.Read));

    /// <summary>Holds both data and the commands that go around it, as everything that a driver sends would.</summary>
    public bool IsWholeTraffic => Kinds.Contains(CommandKind.Address) && Kinds.Count > 1;

    public static CommandSense Of(IEnumerable<byte[]?> transactions)
    {
        var sense = new CommandSense();
        foreach (byte[]? transaction in transactions)
            sense.Add(transaction ?? [byte.MaxValue]);
        return sense;
    }

    public static Command Decode(byte value) => ThreeWireCommands.Protocol.Decode(value);

    /// <summary>A command that a working driver might send, and that is more than a small number.</summary>
    public static bool IsTelling(byte value) => IsCommand(value) && Decode(value).Kind != CommandKind.Mode;

    public static bool IsCommand(byte value) => IsSound(value, 1) || IsSound(value, 2);

    /// <summary>A command that more bytes follow in its transaction.</summary>
    public static bool TakesBytes(byte value) => IsSound(value, 2);

    public static bool IsKeyRead(byte value) => CommandTally.IsKeyRead(value);

    private static bool IsSound(byte first, int length)
    {
        var one = default(CommandTally);
        one.Add(first, ClocksPerByte * length);
        return one.Misses == 0;
    }

    private void Add(byte[] transaction)
    {
        byte first = transaction[0];
        tally.Add(first, ClocksPerByte * transaction.Length);
        Opened += IsCommand(first) ? 1 : 0;
        if (!IsSound(first, transaction.Length))
            return;
        Sound++;
        if (!IsTelling(first))
            return;
        Evidence += transaction.Length >= LongTransaction ? 2 : 1;
        Kinds.Add(Decode(first).Kind);
    }
}
