using System.Buffers;
using System.Buffers.Binary;

namespace Htm16xx.Sim.Firmware;

/// <summary>Reads Intel HEX. The file does not name its processor, so a foreign one is told by where and how its code starts.</summary>
internal static class IntelHex
{
    // A record is a count, an address of two bytes, a type, the data and a checksum.
    private const int TypeOffset = 3;
    private const int DataOffset = 4;
    private const int Overhead = 5;

    private enum RecordType
    {
        Data,
        End,
        Segment,
        StartSegment,
        UpperAddress,
        StartAddress,
    }

    public static FirmwareImage Read(string path, string text)
    {
        var image = new FirmwareImage(path, "Intel HEX");
        using var lines = new StringReader(text);
        long offset = 0;
        for (int number = 1; lines.ReadLine()?.Trim() is string line; number++)
        {
            if (line.Length == 0)
                continue;
            byte[] record = ReadRecord(path, number, line);
            ReadOnlySpan<byte> data = record.AsSpan(DataOffset..^1);
            switch ((RecordType)record[TypeOffset])
            {
                case RecordType.Data:
                    long address = offset + BinaryPrimitives.ReadUInt16BigEndian(record.AsSpan(1));
                    if (address == 0 && IsCortexVectorTable(data))
                        throw FirmwareFile.Foreign(path, "an ARM Cortex-M");
                    if (!image.TryPlace(address, data))
                        throw FirmwareFile.Foreign(path, ProcessorWithCodeAt(address, data));
                    break;
                case RecordType.End:
                    return image;
                case RecordType.Segment when data.Length == 2:
                    offset = (long)BinaryPrimitives.ReadUInt16BigEndian(data) << 4;
                    break;
                case RecordType.UpperAddress when data.Length == 2:
                    offset = (long)BinaryPrimitives.ReadUInt16BigEndian(data) << 16;
                    break;
                case RecordType.StartSegment or RecordType.StartAddress:
                    break;
                default:
                    throw Damaged(path, number, "the record is of no known type");
            }
        }

        throw FirmwareFile.Damaged(path, "it stops before its end record");
    }

    private static byte[] ReadRecord(string path, int number, string line)
    {
        var record = new byte[line.Length / 2];
        if (line[0] != ':' || Convert.FromHexString(line.AsSpan(1), record, out _, out int length) != OperationStatus.Done)
            throw Damaged(path, number, "the line is not a colon and pairs of hex digits");
        if (length < Overhead || length != record[0] + Overhead)
            throw Damaged(path, number, "the record is not as long as it says");
        return (byte)record.Sum(value => value) == 0 ? record : throw Damaged(path, number, "the record's checksum is wrong");
    }

    private static InputException Damaged(string path, int number, string how) => FirmwareFile.Damaged($"{path}:{number}", how);

    private static string ProcessorWithCodeAt(long address, ReadOnlySpan<byte> data) =>
        IsCortexVectorTable(data) ? "an ARM Cortex-M" : $"a processor with memory at 0x{address:X8}";

    // An aligned stack pointer in the range of RAM, then an odd address of Thumb code.
    private static bool IsCortexVectorTable(ReadOnlySpan<byte> data) => data.Length >= 8
        && BinaryPrimitives.ReadUInt32LittleEndian(data) is >= 0x1000_0000 and < 0x3100_0000 && data[0] % 4 == 0
        && BinaryPrimitives.ReadUInt32LittleEndian(data[4..]) < 0x2000_0000 && data[4] % 2 == 1;
}
