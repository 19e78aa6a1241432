using System.Runtime.InteropServices;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;
using static Htm16xx.Sim.Native.Arguments;

namespace Htm16xx.Sim.Native;

/// <summary><c>htm16xx_options</c>. A field added later must be read only when <see cref="size"/> covers it.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct Options
{
    private const int FirstSize = 32;
    private const int NoPullUp = -1;

    private readonly uint size;
    private readonly Wiring flags;
    private readonly long oscillatorHz;
    private readonly SimTime phase;
    private readonly SimTime bounce;
    private readonly int pullUpOhms;
    private readonly int linePicofarads;

    [Flags]
    private enum Wiring : uint
    {
        DinTiedToDout = 1,
        OmsGrounded = 2,
        LscGrounded = 4,
        All = DinTiedToDout | OmsGrounded | LscGrounded,
    }

    public static ChipOptions Read(Options* given, string? board)
    {
        if (given is null)
            return new ChipOptions { Board = board };
        RequireKnownFields(given, given->size, FirstSize, "HTM16XX_OPTIONS_INIT", (uint)(given->flags & ~Wiring.All));
        if (given->oscillatorHz is not (0 or (>= ScanProfile.MinOscillatorHz and <= ScanProfile.MaxOscillatorHz)))
            throw Wrong("options.oscillator_hz must be 0, or from 1 kHz to 100 MHz.");
        if (!ChipSetup.IsShortTime(given->phase) || !ChipSetup.IsShortTime(given->bounce))
            throw Wrong("options.phase and options.bounce must be from 0 to 1 s.");
        bool hasLoad = given->size >= sizeof(Options);
        double? ohms = (hasLoad ? given->pullUpOhms : 0) switch { 0 => null, NoPullUp => double.PositiveInfinity, int value => value };
        double? picofarads = hasLoad && given->linePicofarads != 0 ? given->linePicofarads : null;
        if (ohms is not null && !LineLoad.IsPullUp(ohms.Value))
            throw Wrong("options.pull_up_ohms must be 0, HTM16XX_NO_PULL_UP, or from 100 to 10 million.");
        if (picofarads is not null && !LineLoad.IsCapacitance(picofarads.Value))
            throw Wrong("options.line_picofarads must be from 0 to 1 million.");
        return new ChipOptions
        {
            PullUpOhms = ohms,
            LinePicofarads = picofarads,
            Board = board,
            OscillatorHz = given->oscillatorHz == 0 ? null : given->oscillatorHz,
            Phase = given->phase,
            Bounce = given->bounce,
            DinTiedToDout = given->flags.HasFlag(Wiring.DinTiedToDout),
            OmsGrounded = given->flags.HasFlag(Wiring.OmsGrounded),
            LscGrounded = given->flags.HasFlag(Wiring.LscGrounded),
        };
    }
}
