using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Live;

/// <summary>A key of the keyboard, and the chip's key that it presses.</summary>
internal sealed record LiveButton(char Letter, string Name, ChipModel Chip, Key Key);

/// <summary>
/// The keyboard as the chips' buttons. A terminal does not tell when a key comes up, so a button is let go a moment after it was last
/// typed, unless keys are latching.
/// </summary>
internal sealed class Keypad
{
    // In the keyboard's own order, but for q, which quits.
    private const string Letters = "1234567890wertyuiopasdfghjklzxcvbnmWERTYUIOPASDFGHJKLZXCVBNM";

    // Longer than firmware debounces, and than the gap between a held key's repeats.
    private static readonly SimTime Tap = SimTime.FromMilliseconds(150);

    private readonly Dictionary<(ChipModel Chip, Key Key), SimTime> heldUntil = [];

    /// <summary>A typed key holds its button down until it is typed again.</summary>
    public bool IsLatching { get; private set; }

    public IReadOnlyList<LiveButton> Buttons { get; private set; } = [];

    /// <summary>Takes each board's buttons, or else its chip's keys. A board that is a guess may change as the display fills.</summary>
    public void Lay(IEnumerable<ChipResult> chips) => Buttons =
    [
        .. chips.SelectMany(chip => ButtonsOf(chip).Select(button => (chip.Model, button.Name, button.Key)))
            .Zip(Letters, (button, letter) => new LiveButton(letter, button.Name, button.Model, button.Key)),
    ];

    public bool IsDown(LiveButton button) => heldUntil.ContainsKey((button.Chip, button.Key));

    public void ToggleLatching()
    {
        IsLatching = !IsLatching;
        ReleaseDue(SimTime.Limit);
    }

    public void Type(char letter, SimTime now)
    {
        if (Buttons.FirstOrDefault(button => button.Letter == letter) is not LiveButton typed)
            return;
        heldUntil[(typed.Chip, typed.Key)] = !IsLatching ? now + Tap : IsDown(typed) ? now : SimTime.Limit;
        typed.Chip.Contacts.Set(typed.Key, now, closed: true);
    }

    public void ReleaseDue(SimTime now)
    {
        foreach ((ChipModel chip, Key key) in heldUntil.Where(held => held.Value <= now).Select(held => held.Key).ToList())
        {
            heldUntil.Remove((chip, key));
            chip.Contacts.Set(key, chip.Now, closed: false);
        }
    }

    private static IEnumerable<(string Name, Key Key)> ButtonsOf(ChipResult chip)
    {
        Part part = chip.Model.Part;
        IEnumerable<Key> pads = Enumerable.Range(1, part.HasTouch ? TouchSheet.Pads : 0).Select(Key.Pad);
        return chip.Panel.Wiring.Buttons is [_, ..] named ? named : part.Keys.All.Concat(pads).Select(key => ($"{key}", key));
    }
}
