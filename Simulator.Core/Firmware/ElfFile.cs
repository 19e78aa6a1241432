using System.Buffers.Binary;
using System.Text;

namespace Htm16xx.Sim.Firmware;

/// <summary>Reads an AVR's ELF file: what it loads, its functions, and its MCU and clock where it has them.</summary>
internal sealed class ElfFile(string path, byte[] bytes)
{
    private const int AvrMachine = 83;
    private const int ExecutableType = 2;
    private const int LoadSegment = 1;
    private const int SymbolBytes = 16;
    private const int FunctionType = 2;
    private const int BigEndian = 2;

    private readonly FirmwareImage image = new(path, "AVR ELF");

    // Offsets of the fields that are used, under the names that the ELF specification gives them.
    private enum Field
    {
        EiData = 5,
        EType = 16,
        EMachine = 18,
        EPhoff = 28,
        EShoff = 32,
        EPhentsize = 42,
        EPhnum = 44,
        EShentsize = 46,
        EShnum = 48,
        EShstrndx = 50,
    }

    public static FirmwareImage Read(string path, byte[] bytes) => new ElfFile(path, bytes).Read();

    private static string TextAt(ReadOnlySpan<byte> table, long offset)
    {
        ReadOnlySpan<byte> rest = offset < table.Length ? table[(int)offset..] : [];
        return Encoding.UTF8.GetString(rest.IndexOf((byte)0) is >= 0 and int end ? rest[..end] : rest);
    }

    private static string ProcessorOf(int machine) => machine switch
    {
        40 or 183 => "an ARM processor",
        94 => "an Xtensa processor, as in the ESP32 and ESP8266",
        243 => "a RISC-V processor, as in the ESP32-C3",
        3 or 62 => "a PC",
        _ => $"another processor (ELF machine {machine})",
    };

    private FirmwareImage Read()
    {
        int machine = Half((int)Field.EMachine);
        if (bytes[(int)Field.EiData] == BigEndian)
            machine = BinaryPrimitives.ReverseEndianness((ushort)machine);
        if (machine != AvrMachine)
            throw FirmwareFile.Foreign(path, ProcessorOf(machine));
        if (Half((int)Field.EType) != ExecutableType)
            throw InputException.In(path, "is an object file, not a whole program. Link it, and give the result.");

        for (int index = 0; index < Half((int)Field.EPhnum); index++)
            Load(Word((int)Field.EPhoff) + ((long)index * Half((int)Field.EPhentsize)));
        Dictionary<string, Range> sections = Sections();
        ReadOnlySpan<byte> Section(string name) => sections.TryGetValue(name, out Range range) ? bytes.AsSpan(range) : [];
        ReadFunctions(Section(".symtab"), Section(".strtab"));
        image.HasStabs = sections.ContainsKey(".stab");
        ReadDeviceNote(Section(".note.gnu.avr.deviceinfo"));
        ReadClockMacro(Section(".debug_macinfo"));
        ReadClockMacro(Section(".debug_str"));
        ReadSimavrTags(Section(".mmcu"));
        return image;
    }

    private void Load(long header)
    {
        const int Offset = 4, PhysicalAddress = 12, FileSize = 16;
        if (Word(header) != LoadSegment || Word(header + FileSize) == 0)
            return;

        // simavr's settings are linked past every memory.
        const long SimavrSettings = 0x91_0000;
        long address = Word(header + PhysicalAddress);
        if (!image.TryPlace(address, bytes.AsSpan(RangeOf(Word(header + Offset), Word(header + FileSize)))) && address != SimavrSettings)
            throw FirmwareFile.Damaged(path, $"it loads at 0x{address:X}, where no AVR has memory");
    }

    private Dictionary<string, Range> Sections()
    {
        const int Type = 4, Offset = 16, Size = 20, NoBits = 8;
        long HeaderOf(int index) => Word((int)Field.EShoff) + ((long)index * Half((int)Field.EShentsize));
        Range Content(long header) => Word(header + Type) == NoBits ? default : RangeOf(Word(header + Offset), Word(header + Size));

        Dictionary<string, Range> sections = [];
        for (int index = 0; index < Half((int)Field.EShnum); index++)
        {
            ReadOnlySpan<byte> names = bytes.AsSpan(Content(HeaderOf(Half((int)Field.EShstrndx))));
            sections[TextAt(names, Word(HeaderOf(index)))] = Content(HeaderOf(index));
        }

        return sections;
    }

    private void ReadFunctions(ReadOnlySpan<byte> symbols, ReadOnlySpan<byte> names)
    {
        const int Value = 4, Size = 8, Info = 12, TypeMask = 0xF;
        for (; symbols.Length >= SymbolBytes; symbols = symbols[SymbolBytes..])
        {
            if ((symbols[Info] & TypeMask) != FunctionType)
                continue;
            long start = BinaryPrimitives.ReadUInt32LittleEndian(symbols[Value..]);
            long end = start + BinaryPrimitives.ReadUInt32LittleEndian(symbols[Size..]);
            image.Functions.Add(new FunctionSymbol(TextAt(names, BinaryPrimitives.ReadUInt32LittleEndian(symbols)), start, end));
        }
    }

    // avr-libc's start-up file leaves this: the note's header, six memory bounds, a table of one offset, and the strings.
    private void ReadDeviceNote(ReadOnlySpan<byte> note)
    {
        const int NameOffset = 44, Strings = 48;
        if (note.Length > Strings)
            image.McuName = TextAt(note[Strings..], BinaryPrimitives.ReadUInt32LittleEndian(note[NameOffset..]));
    }

    // Debug information keeps macros when it is built with -g3. The definition may end in a suffix, such as UL, but in no expression.
    private void ReadClockMacro(ReadOnlySpan<byte> macros)
    {
        ReadOnlySpan<byte> name = "F_CPU "u8;
        for (int at; (at = macros.IndexOf(name)) >= 0; macros = macros[(at + name.Length)..])
        {
            bool isWholeName = at == 0 || !(char.IsAsciiLetter((char)macros[at - 1]) || macros[at - 1] == '_');
            if (isWholeName && long.TryParse(TextAt(macros, at + name.Length).Trim('(', ')').TrimEnd('U', 'L', 'u', 'l'), out long hertz))
                image.ClockHz ??= hertz;
        }
    }

    // What the AVR_MCU macro of simavr's header leaves: a tag, a length and a value, over and over.
    private void ReadSimavrTags(ReadOnlySpan<byte> tags)
    {
        const int NameTag = 1, FrequencyTag = 2;
        for (; tags is [byte tag, byte length, .. var rest] && length <= rest.Length; tags = rest[length..])
        {
            if (tag == NameTag)
                image.McuName ??= TextAt(rest[..length], 0);
            else if (tag == FrequencyTag && length == sizeof(uint))
                image.ClockHz = BinaryPrimitives.ReadUInt32LittleEndian(rest);
        }
    }

    private ushort Half(long offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(RangeOf(offset, sizeof(ushort))));

    private long Word(long offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(RangeOf(offset, sizeof(uint))));

    private Range RangeOf(long offset, long length) => offset + length <= bytes.Length
        ? (int)offset..(int)(offset + length)
        : throw FirmwareFile.Damaged(path, $"it has {bytes.Length} bytes, and its headers call for {offset + length}");
}
