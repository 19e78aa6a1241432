using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

/// <summary>A key or pad held from one time until another; null is to the end.</summary>
internal readonly record struct KeyPress(Key Key, SimTime From, SimTime? To)
{
    /// <summary>No time was given, so it is down from the start of a capture that starts before time 0 too.</summary>
    public bool IsThroughout { get; init; }
}

/// <summary>When each key's contact closes and opens, bounce included, with enough of the past to judge a key read.</summary>
internal sealed class ContactSchedule(ChipModel chip) : ChipBlock(chip)
{
    private const int PastKept = 4096;

    private List<Contact> contacts = [];
    private HashSet<Key> pressed = [];
    private int next;

    // A bouncing contact flips at these hundredths of the bounce time. The pattern is fixed so that runs repeat.
    private static ReadOnlySpan<byte> Chatter => [12, 30, 52, 67, 85, 100];

    public long NextEvent => next < contacts.Count ? contacts[next].Time.Picoseconds : long.MaxValue;

    /// <summary>Whether any touch of a pad has been given, so that the pads are known.</summary>
    public bool HasPads { get; private set; }

    /// <summary>Schedules presses in any order. Those of one key that overlap are one press.</summary>
    public void Add(IEnumerable<KeyPress> presses)
    {
        foreach (IGrouping<Key, KeyPress> ofKey in presses.GroupBy(press => press.Key))
        {
            SimTime? heldUntil = null;
            foreach (KeyPress press in ofKey.OrderBy(press => press.From))
            {
                if (heldUntil is SimTime gap && press.From > gap)
                    Schedule(ofKey.Key, gap, closed: false);
                if (heldUntil is null || press.From > heldUntil)
                    Schedule(ofKey.Key, press.From, closed: true);
                heldUntil = SimTime.Max(heldUntil ?? press.From, press.To ?? SimTime.Limit);
            }

            if (heldUntil < SimTime.Limit)
                Schedule(ofKey.Key, heldUntil.Value, closed: false);
        }
    }

    /// <summary>Presses or releases at a time from now on. Saying the same again does nothing, and so cannot make a key chatter.</summary>
    public void Set(Key key, SimTime time, bool closed)
    {
        if (closed ? pressed.Add(key) : pressed.Remove(key))
            Schedule(key, time, closed);
    }

    public void RunNext()
    {
        Contact contact = contacts[next];
        contacts[next++] = contact with { HeldBefore = Chip.Keys.Held };
        if (contact.Key.IsPad)
            Chip.TouchPads.Set(contact.Time, contact.Key.Scan - 1, contact.Closed);
        else
            Chip.Keys.Set(contact.Time, Part.Keys.MaskOf(contact.Key), contact.Closed);
        if (next < 2 * PastKept)
            return;
        contacts.RemoveRange(0, PastKept);
        next -= PastKept;
    }

    /// <summary>The keys held just before a recent time.</summary>
    public ulong HeldBefore(SimTime time)
    {
        ulong held = Chip.Keys.Held;
        for (int i = next - 1; i >= 0 && contacts[i].Time >= time; i--)
            held = contacts[i].HeldBefore;
        return held;
    }

    /// <summary>The time of the nth contact back from now, from 0; null past the oldest.</summary>
    public SimTime? TimeBack(int n) => n < next ? contacts[next - 1 - n].Time : null;

    protected override void Unshare() => (contacts, pressed) = ([.. contacts], [.. pressed]);

    // Replaces what was scheduled for the key after this time.
    private void Schedule(Key key, SimTime time, bool closed)
    {
        for (int i = contacts.Count - 1; i >= next && contacts[i].Time > time; i--)
        {
            if (contacts[i].Key == key)
                contacts.RemoveAt(i);
        }

        HasPads |= key.IsPad;
        Insert(new Contact(time, key, closed));
        for (int i = 0; i < Chatter.Length && !key.IsPad && Chip.Setup.Bounce > SimTime.Zero; i++)
            Insert(new Contact(time + new SimTime(Chip.Setup.Bounce.Picoseconds / 100 * Chatter[i]), key, i % 2 == 0 ? !closed : closed));
        Chip.Reschedule();
    }

    private void Insert(Contact contact)
    {
        int index = contacts.Count;
        while (index > next && contacts[index - 1].Time > contact.Time)
            index--;
        contacts.Insert(index, contact);
    }

    private readonly record struct Contact(SimTime Time, Key Key, bool Closed, ulong HeldBefore = 0);
}
