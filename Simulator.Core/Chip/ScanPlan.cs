namespace Htm16xx.Sim.Chip;

/// <summary>A step of a frame.</summary>
internal readonly record struct ScanPoint(ScanFrame Frame, int Step);

/// <summary>Where frames fall from the last mode command on: the frame then under way ends as it began, and the new mode follows.</summary>
/// <param name="Clock">The arithmetic.</param>
/// <param name="Before">A frame of the old mode.</param>
/// <param name="After">The first frame of the new mode.</param>
internal readonly record struct ScanPlan(ScanClock Clock, ScanFrame Before, ScanFrame After)
{
    public static ScanPlan Start(ScanClock clock, SimTime phase, int grids)
    {
        var first = new ScanFrame(0, SimTime.Zero - phase, 0, grids);
        return new ScanPlan(clock, first, first);
    }

    public ScanPlan WithGridsAfter(SimTime time, int grids)
    {
        ScanFrame current = FrameAt(time);
        return new ScanPlan(Clock, current, Clock.Next(current) with { Grids = grids });
    }

    public ScanFrame FrameAt(SimTime time) => Clock.Seek(time < After.Start ? Before : After, time);

    public ScanFrame Next(ScanFrame frame) => frame.Index + 1 == After.Index ? After : Clock.Next(frame);

    public ScanPoint Locate(SimTime time)
    {
        ScanFrame frame = FrameAt(time);
        return new ScanPoint(frame, Clock.StepAt(frame, time));
    }
}
