using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Device;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Api;

/// <summary>Opens whatever a user gave to be played.</summary>
internal static class Sources
{
    public static ISource Open(string path, RunOptions options)
    {
        if (VectorFile.IsVector(path))
            return new VectorSource(VectorFile.Read(path, options, readsExpectations: false), options);
        if (DeviceLogSource.TryOpen(path, options) is DeviceLogSource log)
            return log;
        return FileSource.Open(path, [.. options.Chips.Select(PlanOf)], options);

        ChipPlan PlanOf(ChipChoice chip)
        {
            if (chip.Chip is null)
                return new ChipPlan(TrafficHabits.Listener, null, options.AppliedTo(new ChipSetup())) { Unnamed = chip };
            Part part = PartCatalog.Get(chip.Chip);
            Board? board = chip.Board is null ? null : BoardCatalog.Get(chip.Board, part);
            return new ChipPlan(part, board, options.AppliedTo(new ChipSetup()));
        }
    }
}
