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

    /// <summary>How many contacts have been looked at to place or find others: the measure of its work.</summary>
    public long Visits { get; private set; }

    /// <summary>Schedules presses in any order. Those of one key that overlap are one press.</summary>
    public void Add(IEnumerable<KeyPress> presses)
    {
        // Each key's contacts are made apart, where they come in order, and are then sorted in with the rest.
        List<Contact> future = contacts[next..];
        foreach (IGrouping<Key, KeyPress> ofKey in presses.GroupBy(press => press.Key))
        {
            List<(SimTime Time, bool Closed)> moves = [.. MovesOf(ofKey)];
            future.RemoveAll(contact => contact.Key == ofKey.Key && contact.Time > moves[0].Time);
            List<Contact> own = [];
            foreach ((SimTime time, bool closed) in moves)
                Schedule(own, 0, new Contact(time, ofKey.Key, closed));
            future.AddRange(own);
        }

        contacts = [.. contacts[..next], .. future.OrderBy(contact => contact.Time)];
        Chip.Reschedule();
    }

    /// <summary>Presses or releases at a time from now on. Saying the same again does nothing, and so cannot make a key chatter.</summary>
    public void Set(Key key, SimTime time, bool closed)
    {
        if (!(closed ? pressed.Add(key) : pressed.Remove(key)))
            return;
        Schedule(contacts, next, new Contact(time, key, closed));
        Chip.Reschedule();
    }

    public void RunNext()
    {
        Contact contact = contacts[next];
        contacts[next++] = contact with { HeldBefore = Chip.Keys.Held };
        if (contact.Key.IsPad)
            Chip.TouchPads.Set(contact.Time, contact.Key.Scan - 1, contact.Closed);
        else
            Chip.Keys.Set(contact.Time, Part.Keys.MaskOf(contact.Key), contact.Closed);

        // Dropping the past moves the future, so it waits until the past is the larger.
        if (next < 2 * PastKept || 2 * next < contacts.Count)
            return;
        contacts.RemoveRange(0, next - PastKept);
        next = PastKept;
    }

    /// <summary>The keys held just before a recent time.</summary>
    public ulong HeldBefore(SimTime time)
    {
        int first = FirstFrom(time);
        return first < next ? contacts[first].HeldBefore : Chip.Keys.Held;
    }

    /// <summary>Each recent time at which contacts moved, from the given one until now, with the keys held on both sides of it.</summary>
    public IEnumerable<(SimTime Time, ulong Before, ulong After)> MomentsFrom(SimTime from)
    {
        for (int first = FirstFrom(from), end; first < next; first = end)
        {
            Contact contact = contacts[first];
            end = first + 1;
            while (end < next && contacts[end].Time == contact.Time)
                end++;
            Visits += end - first;
            yield return (contact.Time, contact.HeldBefore, end < next ? contacts[end].HeldBefore : Chip.Keys.Held);
        }
    }

    protected override void Unshare() => (contacts, pressed) = ([.. contacts], [.. pressed]);

    private static IEnumerable<(SimTime Time, bool Closed)> MovesOf(IEnumerable<KeyPress> ofOneKey)
    {
        SimTime? heldUntil = null;
        foreach (KeyPress press in ofOneKey.OrderBy(press => press.From))
        {
            if (heldUntil is SimTime gap && press.From > gap)
                yield return (gap, false);
            if (heldUntil is null || press.From > heldUntil)
                yield return (press.From, true);
            heldUntil = SimTime.Max(heldUntil ?? press.From, press.To ?? SimTime.Limit);
        }

        if (heldUntil < SimTime.Limit)
            yield return (heldUntil.Value, false);
    }

    // The first contact that has been run at or after a time, or else the next to run.
    private int FirstFrom(SimTime time)
    {
        int low = 0;
        for (int high = next; low < high; Visits++)
        {
            int middle = (low + high) / 2;
            if (contacts[middle].Time < time)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    // Replaces what the list has for the key after this time. Its entries before the start are the past.
    private void Schedule(List<Contact> list, int start, Contact contact)
    {
        for (int i = list.Count - 1; i >= start && list[i].Time > contact.Time; i--, Visits++)
        {
            if (list[i].Key == contact.Key)
                list.RemoveAt(i);
        }

        HasPads |= contact.Key.IsPad;
        Insert(list, start, contact);
        for (int i = 0; i < Chatter.Length && !contact.Key.IsPad && Chip.Setup.Bounce > SimTime.Zero; i++)
        {
            SimTime time = contact.Time + new SimTime(Chip.Setup.Bounce.Picoseconds / 100 * Chatter[i]);
            Insert(list, start, contact with { Time = time, Closed = i % 2 == 0 ? !contact.Closed : contact.Closed });
        }
    }

    private void Insert(List<Contact> list, int start, Contact contact)
    {
        int index = list.Count;
        while (index > start && list[index - 1].Time > contact.Time)
            index--;
        Visits += 1 + list.Count - index;
        list.Insert(index, contact);
    }

    private readonly record struct Contact(SimTime Time, Key Key, bool Closed, ulong HeldBefore = 0);
}
