using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>The checks on what is on show over time, as opposed to those on a single command.</summary>
internal sealed class DisplayWatch(ChipModel chip) : ChipBlock(chip)
{
    // Without times: a data command and a write may stand between a mode and the display-on that belongs to it.
    private const int TransactionsInMoment = 2;

    // Too short for an eye to make out, and long enough for a driver to finish what it began.
    private static readonly SimTime Moment = SimTime.FromMilliseconds(20);

    private bool knowsAllSincePowerOn = chip.Setup.PowerOn;
    private bool hasBeenOn;
    private bool isHidingData;
    private Place? firstWrite;
    private Place? showingUnknownSince;
    private (Place Place, int Mode)? blanked;

    public void OnBlanked(Place place, int mode) => blanked = (place, mode);

    /// <summary>After this, a dark display is what the firmware asked for.</summary>
    public void OnControl() => blanked = null;

    /// <summary>Whatever seems to be missing from here on may have been sent unseen.</summary>
    public void OnGap()
    {
        AddUnknownShown(Chip.Log, Chip.Now, hasEnded: false);
        showingUnknownSince = null;
        blanked = null;
        knowsAllSincePowerOn = false;
    }

    /// <summary>The switch, the mode, a byte outside the mode, or which bytes are known has changed.</summary>
    public void OnChange()
    {
        Place place = Chip.Port.Here;
        DisplayState display = Chip.Registers.Display;
        hasBeenOn |= display.On == true;
        if (display.KnownBytes != 0)
            firstWrite ??= place;

        int hiddenGrid = display.On == true ? FirstHiddenGrid(display) : 0;
        if (hiddenGrid != 0 && !isHidingData)
            Chip.Log.Add(RuleId.HiddenData, place, hiddenGrid);
        isHidingData = hiddenGrid != 0;

        if (knowsAllSincePowerOn && ShowsUnknown(display))
        {
            showingUnknownSince ??= place;
        }
        else
        {
            AddUnknownShown(Chip.Log, place.Time, hasEnded: true);
            showingUnknownSince = null;
        }
    }

    public void AddClosingFindings(FindingLog log)
    {
        AddUnknownShown(log, Chip.Now, hasEnded: false);
        if (knowsAllSincePowerOn && !hasBeenOn && firstWrite is Place write)
            log.Add(RuleId.DisplayNeverOn, write);
        if (blanked is not var (place, mode))
            return;
        bool mayYetFollow = Chip.Sampling.HasTiming
            ? Chip.Now - place.Time < Moment
            : Chip.Port.Transactions - place.Transaction <= TransactionsInMoment;
        log.Add(RuleId.ModeChangeBlanks, mayYetFollow
            ? new Occurrence(place, mode, $"the change to mode {mode} turned the display off, and the run ends before a display-on command")
            {
                Level = Severity.Note,
            }
            : new Occurrence(place, mode));
    }

    private void AddUnknownShown(FindingLog log, SimTime until, bool hasEnded)
    {
        if (showingUnknownSince is not Place since)
            return;
        SimTime length = until - since.Time;
        bool isBrief = Chip.Sampling.HasTiming ? length < Moment : hasEnded;
        string? text = Chip.Sampling.HasTiming ? null : "RAM not yet written was on show, for a time that the input does not give";
        log.Add(RuleId.DisplayOnBeforeClear, new Occurrence(since, length.Picoseconds, text) { Level = isBrief ? Severity.Note : null });
    }

    private int FirstHiddenGrid(DisplayState display)
    {
        if (display.Mode is null)
            return 0;
        for (int grid = Part.GridsIn(display.Mode) + 1; grid <= Part.GridPins; grid++)
        {
            if (Wired(grid, Part.Ram.RowOf(display.Ram, grid) & Part.SegmentsWhileScanning(grid)) != 0)
                return grid;
        }

        return 0;
    }

    private bool ShowsUnknown(DisplayState display)
    {
        for (int grid = 1; grid <= Part.GridPins; grid++)
        {
            if (Wired(grid, display.Leds(Part, grid).Unknown) != 0)
                return true;
        }

        return false;
    }

    private int Wired(int grid, int segments) => Chip.Setup.WiredLeds is LedSet wired ? segments & wired.Row(grid) : segments;
}
