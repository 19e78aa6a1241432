using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Api;

/// <summary>Opens whatever a command was given to play.</summary>
internal static class Stimulus
{
    public static IStimulus Open(string path, StimulusOptions options)
    {
        if (VectorFile.IsVector(path))
            return new VectorStimulus(VectorFile.Read(path, options, readsExpectations: false), options);
        Part part = options.Chip is null ? throw PartFit.AskForPart(path, options.Capture) : PartCatalog.Get(options.Chip);
        Board? board = options.Board is null ? null : BoardCatalog.Get(options.Board, part);
        return new CaptureStimulus(path, part, board, options.AppliedTo(new ChipSetup()), options);
    }
}
