namespace Htm16xx.Sim.Tests.Reference;

/// <summary>
/// A two-wire chip written plainly from the datasheets, with none of the engine's code or tables. It keeps a frame's bits in a list,
/// and works everything out from that. No key is ever down.
/// </summary>
internal sealed class ReferenceTwoWire(string name)
{
    private readonly bool isTm1650 = name == "TM1650";
    private readonly int clocksPerByte = name == "TM1640" ? 8 : 9;
    private List<bool> frame;
    private bool clk = true;
    private bool host = true;
    private bool pullsLow;
    private int address;
    private bool isFixed;
    private bool hasRunOff;
    private bool isInStandby;

    public byte?[] Ram { get; } = new byte?[name switch { "TM1637" => 6, "TM1640" => 16, _ => 4 }];

    public bool IsOn { get; private set; }

    public int Brightness { get; private set; } = name == "TM1650" ? 7 : 0;

    public List<byte> Bytes { get; } = [];

    public long Transactions { get; private set; }

    public bool Line => host && !pullsLow;

    private int First => ByteAt(0);

    private bool IsRead => isTm1650 ? First is 0x49 or 0x4B or 0x4D or 0x4F : name != "TM1640" && (First & 0xC3) == 0x42;

    private bool IsForTm1650 => First is (>= 0x48 and <= 0x4F) or 0x68 or 0x6A or 0x6C or 0x6E;

    public void SetDio(bool high)
    {
        bool before = Line;
        host = high;
        if (clk && Line != before)
            frame = Line ? null : [];
    }

    public void SetClk(bool high)
    {
        bool moves = high != clk;
        clk = high;
        if (!moves || frame is null)
            return;
        if (!high)
        {
            pullsLow = PullsLowInNextClock();
            return;
        }

        frame.Add(Line);
        if ((frame.Count - 1) % clocksPerByte == 7)
            Take((frame.Count - 1) / clocksPerByte);
    }

    private int ByteAt(int index) =>
        Enumerable.Range(0, 8).Sum(bit => frame[(index * clocksPerByte) + bit] ? 1 << (isTm1650 ? 7 - bit : bit) : 0);

    private bool PullsLowInNextClock()
    {
        (int index, int bit) = Math.DivRem(frame.Count, clocksPerByte);
        if (bit == 8)
            return !isTm1650 || (IsForTm1650 && !(IsRead && index > 0));

        // With no key down, Titan's code is FF and the TM1650's is 2E.
        return isTm1650 && index == 1 && IsRead && "00101110"[bit] == '0';
    }

    private void Take(int index)
    {
        int value = ByteAt(index);
        Bytes.Add((byte)value);
        Transactions += index == 0 ? 1 : 0;
        if (isTm1650)
            TakeTm1650(index, value);
        else if (index == 0)
            TakeTitanCommand(value);
        else if (First >= 0x40 && (First & 0xC3) != 0x42)
            Store(value);
    }

    private void TakeTm1650(int index, int value)
    {
        if (index == 0 && IsForTm1650 && isInStandby)
        {
            isInStandby = false;
            IsOn = true;
        }

        if (index != 1 || !IsForTm1650 || IsRead)
            return;
        if (First >= 0x68)
        {
            Ram[(First - 0x68) / 2] = (byte)value;
            return;
        }

        int level = value / 16 % 8;
        Brightness = level == 0 ? 7 : level - 1;
        IsOn = (value & 5) == 1;
        isInStandby = (value & 5) == 5;
    }

    private void TakeTitanCommand(int value)
    {
        if (value >= 0xC0)
        {
            address = value % 16;
            hasRunOff = false;
        }
        else if (value >= 0x80)
        {
            IsOn = (value & 8) != 0;
            Brightness = value % 8;
        }
        else if (value >= 0x40 && value % 2 == 0)
        {
            isFixed = (value & 4) != 0;
        }
    }

    // A pointer that was set past the RAM stays there. One that ran off its end counts on.
    private void Store(int value)
    {
        bool isInRam = address < Ram.Length;
        if (isInRam)
            Ram[address] = (byte)value;
        if (isFixed || !(isInRam || hasRunOff))
            return;
        address = (address + 1) % (name == "TM1637" ? 6 : 16);
        hasRunOff |= address == Ram.Length;
    }
}
