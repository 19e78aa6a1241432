using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Device;

/// <summary>A virtual chip's run so far, as the result that a check of any other source gives.</summary>
internal static class DeviceResult
{
    /// <summary>Null when there is nothing to judge: a chip that was sent nothing would pass every rule.</summary>
    public static CheckResult? Of(VirtualChip device, SourceSummary source, Standard standard, IReadOnlyList<string> notes)
    {
        ChipModel model = device.Model;
        var chip = new ChipUnderTest(new ChipPlan(model.Part, device.NamedBoard, model.Setup), model);
        if (device.NamedBoard is null)
            device.History.AddSettledTo(chip.Displays);
        var result = new ChipResult(chip, standard, notes);
        bool hasTraffic = model.Port.Transactions + model.TouchPort.Reads > 0;
        return hasTraffic || !result.Passed ? new CheckResult(source, [result], result.Notes) : null;
    }
}
