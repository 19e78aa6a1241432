using Htm16xx.Sim.Captures.Pico;

namespace Htm16xx.Sim.Captures.Opening;

internal enum Container
{
    Text,
    Gzip,
    Zip,
    SaleaeExport,
    Fst,
    PicoJson,
}

/// <summary>Tells a file's kind from its first bytes, and refuses the kinds that are known but not read.</summary>
internal static class Signature
{
    private const string Program = "is a compiled program, not a capture. To run it, give 'htm16xx check' its path, unpacked and unpiped.";
    private const string Kingst = "is a Kingst .kvdat file, which is not read. Export the data from KingstVIS as CSV.";
    private const string Logic1 = "is a Saleae Logic 1 .logicdata file, which is not read. Export the data from Logic 1 as CSV or VCD.";

    private static readonly (byte[] Magic, Container Kind, string? Refusal)[] Known =
    [
        ([0x1F, 0x8B], Container.Gzip, null),
        ([.. "PK\x03\x04"u8], Container.Zip, null),
        ([.. "PK\x05\x06"u8], Container.Zip, null),
        ([.. "<SALEAE>"u8], Container.SaleaeExport, null),
        ([0x7F, .. "ELF"u8], default, Program),

        // The first records that compilers write in Intel HEX: code at address 0, or an upper address.
        ([.. ":10000000"u8], default, Program),
        ([.. ":20000000"u8], default, Program),
        ([.. ":02000004"u8], default, Program),
        ([0x7F, 0x01], default, Logic1),
        ([0, 0, 0, 0, 0, 0, 0, 0x01, 0x49], Container.Fst, null),
        ([0xFE, 0, 0, 0], Container.Fst, null),
        ([.. "{\"Settings\""u8], Container.PicoJson, null),
        ([.. "kvdat"u8], default, Kingst),
        ([0xFD, .. "7zXZ"u8], default, Packed("xz", "xz -dc")),
        ([0x28, 0xB5, 0x2F, 0xFD], default, Packed("zstd", "zstd -dc")),
        ([.. "BZh"u8], default, Packed("bzip2", "bzip2 -dc")),
        ([.. "7z"u8, 0xBC, 0xAF], default, Packed("7-Zip", "7z x -so")),
    ];

    /// <summary>Waits for no more bytes than it takes to tell, since a live source may be slow to give them.</summary>
    public static Container Of(string name, Stream stream)
    {
        var buffer = new byte[1 << 14];
        int length = stream.Read(buffer);
        while (length > 0 && MayBecomeKnown(buffer.AsSpan(0, length)) && stream.Read(buffer.AsSpan(length)) is > 0 and int more)
            length += more;
        if (length == 0)
            throw InputException.In(name, "is empty. Check that the capture was saved, or that the program writing it ran.");

        var head = buffer.AsSpan(0, length);
        foreach (var (magic, kind, refusal) in Known)
        {
            if (head.StartsWith(magic))
                return refusal is null ? kind : throw InputException.In(name, refusal);
        }

        if (LacFile.IsStartedBy(head))
            return Container.PicoJson;

        // Kingst's files open with XML settings of any length, so there the extension has to help.
        bool kingst = head.TrimStart("\uFEFF"u8).StartsWith("<"u8)
            && (head.IndexOf("kvdat"u8) >= 0 || name.EndsWith(".kvdat", StringComparison.OrdinalIgnoreCase));
        return kingst ? throw InputException.In(name, Kingst) : Container.Text;
    }

    private static bool MayBecomeKnown(ReadOnlySpan<byte> head)
    {
        foreach (var (magic, _, _) in Known)
        {
            if (magic.Length > head.Length && magic.AsSpan().StartsWith(head))
                return true;
        }

        return false;
    }

    private static string Packed(string packer, string command) =>
        $"is packed with {packer}, and only gzip is read. Unpack it, or pipe it in: {command} FILE | htm16xx check -";
}
