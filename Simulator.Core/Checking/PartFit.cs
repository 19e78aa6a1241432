using System.Globalization;
using System.Text;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>Works out from traffic alone which parts it could have been meant for.</summary>
internal sealed class PartFit : IChipObserver
{
    private int modes;
    private int highestAddress = -1;
    private int longestRead;
    private bool readsKeys;
    private ulong keyBits;
    private int keyBytes;

    /// <summary>Reads the capture, and returns the request for a part with the candidates.</summary>
    public static InputException AskForPart(string path, CaptureOptions options)
    {
        using BusCapture capture = BusCapture.Open(path, options);
        var fit = new PartFit();
        var chip = new ChipModel(PartCatalog.Get("HTM1629E"), new ChipSetup()) { Observer = fit };
        var player = new CapturePlayer(path, capture, new CapturedChip(chip, capture.Signals));

        // A live source has no end, so it gets long enough to show its habits.
        for (bool goesOn = true; goesOn && !(capture.IsLive && chip.Port.Transactions >= 200);)
            goesOn = player.PlayNext();
        return InputException.In(path, fit.Describe());
    }

    public void OnByte(BusByte value)
    {
        switch (value.Role)
        {
            case ByteRole.Command:
                Command command = ThreeWireCommands.Protocol.Decode(value.Value);
                modes |= command.Kind == CommandKind.Mode ? 1 << command.Operand : 0;
                readsKeys |= command.IsRead;
                keyBytes = 0;
                break;
            case ByteRole.Stored:
                highestAddress = Math.Max(highestAddress, value.Address);
                break;
            case ByteRole.Key:
                keyBits |= keyBytes < KeyMap.MaxBytes ? (ulong)value.Value << (8 * keyBytes) : 0;
                longestRead = Math.Max(longestRead, ++keyBytes);
                break;
        }
    }

    private string Describe()
    {
        var text = new StringBuilder($"say which part this is, with {Setting.Chip.With("PART")}.\nThe traffic has ");
        text.Append(modes == 0 ? "no mode command"
            : $"mode {PinName.Ranges(Enumerable.Range(0, 4).Where(mode => (modes >> mode & 1) != 0))}");
        text.Append(highestAddress < 0 ? ", no data"
            : string.Create(CultureInfo.InvariantCulture, $", data up to address {highestAddress:X2}"));
        text.Append(readsKeys ? string.Create(CultureInfo.InvariantCulture, $" and key reads of {longestRead} bytes.")
            : " and no key read.");

        int fewest = PartCatalog.All.Min(part => Conflicts(part).Count);
        text.Append(fewest == 0 ? " It fits:" : " No part fits all of that. The nearest:");
        var groups = PartCatalog.All.Where(part => Conflicts(part).Count == fewest)
            .OrderByDescending(Likeness)
            .GroupBy(part => fewest == 0 ? Reason(part) : "but " + string.Join(" and ", Conflicts(part)));
        foreach (IGrouping<string, Part> group in groups)
            text.Append("\n  ").AppendJoin(", ", group.Select(part => part.Name)).Append("\n    ").Append(group.Key);
        return text.ToString();
    }

    private List<string> Conflicts(Part part)
    {
        List<string> conflicts = [];
        if ((modes & ~part.Modes) != 0)
            conflicts.Add(part.IsMultiplexed ? "lacks that mode" : "has no mode command");
        if (highestAddress >= part.RamBytes)
            conflicts.Add("has less RAM");
        if (readsKeys && part.Keys.Bytes < Math.Max(1, longestRead))
            conflicts.Add(part.Keys.Bytes == 0 ? "has no keys" : "has fewer key bytes");
        else if (part.Keys.StrayBits(new KeyReading(keyBits, 8 * KeyMap.MaxBytes)) != 0)
            conflicts.Add("has no key at some bits that were read");
        return conflicts;
    }

    private int Likeness(Part part) =>
        (part.Keys.Bytes == longestRead ? 2 : 0) + (part.IsMultiplexed == (modes != 0) ? 2 : 0)
            + (part.RamBytes == highestAddress + 1 ? 1 : 0);

    private static string Reason(Part part) => string.Create(CultureInfo.InvariantCulture,
        $"{(part.IsMultiplexed ? "modes " + PinName.Ranges(part.ModeNumbers) : "no mode command")}, addresses to {part.RamBytes - 1:X2}, "
        + $"{(part.Keys.Bytes == 0 ? "no" : PinName.Of("", part.Keys.Bytes))} key bytes");
}
