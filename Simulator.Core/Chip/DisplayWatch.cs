using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>The checks on what is on show over time, as opposed to those on a single command.</summary>
internal sealed class DisplayWatch(ChipModel chip) : ChipBlock(chip)
{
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
        AddUnknownShown(Chip.Log, Chip.Now);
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
            AddUnknownShown(Chip.Log, place.Time);
            showingUnknownSince = null;
        }
    }

    public void AddClosingFindings(FindingLog log)
    {
        AddUnknownShown(log, Chip.Now);
        if (knowsAllSincePowerOn && !hasBeenOn && firstWrite is Place write)
            log.Add(RuleId.DisplayNeverOn, write);
        if (blanked is var (place, mode))
            log.Add(RuleId.ModeChangeBlanks, place, mode);
    }

    private void AddUnknownShown(FindingLog log, SimTime until)
    {
        if (showingUnknownSince is Place since)
        {
            log.Add(RuleId.DisplayOnBeforeClear, since, (until - since.Time).Picoseconds,
                Chip.Sampling.HasTiming ? null : "RAM not yet written was on show");
        }
    }

    private int FirstHiddenGrid(DisplayState display)
    {
        if (display.Mode is null)
            return 0;
        for (int grid = Part.GridsIn(display.Mode) + 1; grid <= Part.Ram.Grids; grid++)
        {
            if (Part.Ram.RowOf(display.Ram, grid) != 0)
                return grid;
        }

        return 0;
    }

    private bool ShowsUnknown(DisplayState display)
    {
        for (int grid = 1; grid <= Part.GridPins; grid++)
        {
            if (display.Leds(Part, grid).Unknown != 0)
                return true;
        }

        return false;
    }
}
