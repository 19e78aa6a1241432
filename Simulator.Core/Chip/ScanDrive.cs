using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>The multiplexer: what the SEG and GRID pins carry at a point of the scan.</summary>
internal static class ScanDrive
{
    public static Wires At(Part part, in DisplayState display, in ScanPlan plan, in ScanPoint point)
    {
        (ulong high, ulong unknown) = WithSinkingGrids(part, display, plan, point);
        if (display.KeyPin == true)
            high |= DisplayState.KeyPinBit;
        return new Wires(part.GridsSource ? ~(high | unknown) & (Wires.AllSegments | Wires.AllGrids) : high, unknown);
    }

    private static Wires WithSinkingGrids(Part part, in DisplayState display, in ScanPlan plan, in ScanPoint point)
    {
        if (point.Step >= point.Frame.FirstKeyStep)
        {
            int line = plan.Clock.ScanLineAt(point.Frame, point.Step);
            int pulsed = part.Keys.OnScan(line) == 0 ? 0 : part.Keys.Spread(1 << (line - 1), display.ShortingKeys);
            return new Wires((uint)pulsed | Wires.AllGrids, 0);
        }

        int grid = (point.Step / ScanFrame.StepsPerSlot) + 1;
        int sixteenth = point.Step % ScanFrame.StepsPerSlot;
        if (display.On == false || grid > part.GridPins)
            return new Wires(Wires.AllGrids, 0);
        (int high, int unknown) = display.Row(part, grid, point.Frame.Grids);
        Dimming dimming = part.Scan.Dimming;
        bool isDriven = sixteenth >= dimming.LeadIn && sixteenth < dimming.LeadIn + dimming.DutyAt(display.Brightness);
        ulong sinking = isDriven ? 1UL << (Wires.GridShift + grid - 1) : 0;
        return display.On == true
            ? new Wires((uint)high | (Wires.AllGrids & ~sinking), (uint)unknown)
            : new Wires(Wires.AllGrids & ~sinking, (uint)(high | unknown) | sinking);
    }

    /// <summary>The next point at which a pin can change.</summary>
    public static ScanPoint After(in DisplayState display, in ScanPlan plan, in ScanPoint point)
    {
        int sixteenth = point.Step % ScanFrame.StepsPerSlot;
        ScanProfile profile = plan.Clock.Profile;
        int end = profile.Dimming.LeadIn + profile.Dimming.DutyAt(display.Brightness);
        int step = point.Step >= point.Frame.FirstKeyStep || sixteenth < profile.Dimming.LeadIn ? point.Step + 1
            : point.Step - sixteenth + (sixteenth < end ? end : ScanFrame.StepsPerSlot);
        int steps = profile.HasKeyWindow ? plan.Clock.StepsIn(point.Frame) : point.Frame.FirstKeyStep;
        return step == steps ? new ScanPoint(plan.Next(point.Frame), 0) : new ScanPoint(point.Frame, step);
    }

    /// <summary>For how long in a window an LED is known to be lit, while the state and the plan hold.</summary>
    public static SimTime OnTime(Part part, DisplayState display, ScanPlan plan, Led led, SimTime from, SimTime to)
    {
        Dimming dimming = part.Scan.Dimming;
        SimTime change = SimTime.Max(from, SimTime.Min(to, plan.After.Start));
        return display.On == true ? During(plan.Before, from, change) + During(plan.After, change, to) : SimTime.Zero;

        SimTime During(ScanFrame frame, SimTime start, SimTime end) =>
            led.Grid <= frame.Grids && (display.Row(part, led.Grid, frame.Grids).High >> (led.Segment - 1) & 1) != 0
                ? plan.Clock.TimeInSteps(
                    frame, ((led.Grid - 1) * ScanFrame.StepsPerSlot) + dimming.LeadIn, dimming.DutyAt(display.Brightness), start, end)
                : SimTime.Zero;
    }
}
