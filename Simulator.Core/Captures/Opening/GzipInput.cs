using System.IO.Compression;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>
/// Unpacks gzip and refuses it when it is cut or damaged. <see cref="GZipStream"/> takes a cut for the end, so a small
/// member of our own follows the input: it unpacks to its known text only if everything before it was whole.
/// </summary>
internal sealed class GzipInput : ForwardStream
{
    private readonly string name;
    private readonly Sealed packed;
    private readonly GZipStream unpacker;
    private long position;
    private bool ended;

    /// <param name="name">What messages call it.</param>
    /// <param name="source">Stays open.</param>
    public GzipInput(string name, Stream source)
    {
        this.name = name;
        packed = new Sealed(source);
        unpacker = new GZipStream(packed, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> SealText => "the end."u8;

    public override int Read(Span<byte> buffer)
    {
        if (ended || buffer.IsEmpty)
            return 0;
        try
        {
            int count = unpacker.Read(buffer);
            if (!packed.ReachedSeal)
            {
                position += count;
                return count;
            }

            var rest = new byte[SealText.Length + 1];
            int more = unpacker.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false);
            ended = SealText.SequenceEqual([.. buffer[..count], .. rest.AsSpan(0, more)]);
            return ended ? 0 : throw Refusal();
        }
        catch (InvalidDataException)
        {
            throw Refusal();
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            unpacker.Dispose();
        base.Dispose(disposing);
    }

    private InputException Refusal() => InputException.In(
        name,
        $"the gzip data {(packed.ReachedSeal ? "is cut short" : "is damaged or fails its CRC check")} after {position} unpacked bytes. "
        + "Copy or compress the capture again.");

    private sealed class Sealed(Stream source) : ForwardStream
    {
        private MemoryStream? seal;

        public bool ReachedSeal => seal is not null;

        public override int Read(Span<byte> buffer)
        {
            if (seal is null && source.Read(buffer) is > 0 and int count)
                return count;
            seal ??= Pack();
            return seal.Read(buffer);
        }

        private static MemoryStream Pack()
        {
            var member = new MemoryStream();
            using (var packer = new GZipStream(member, CompressionLevel.NoCompression, leaveOpen: true))
                packer.Write(SealText);
            member.Position = 0;
            return member;
        }
    }
}
