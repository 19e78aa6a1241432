using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures;

/// <summary>Limits on binary captures and pipes, each well above real use. Input past one is refused.</summary>
internal static class CaptureLimits
{
    /// <summary>Channels in a sigrok, DSView or Saleae capture.</summary>
    public const int Channels = 1024;

    /// <summary>The unpacked size of an archive's settings.</summary>
    public const int MetadataBytes = 4 << 20;

    /// <summary>The size of an archive's list of members: about 100,000 of them.</summary>
    public const int DirectoryBytes = 6 << 20;

    /// <summary>What is kept in a temporary file: an archive that is piped or gzipped, or a pipe until its pins are found.</summary>
    public const long SpooledBytes = 4L << 30;

    /// <summary>Chips in one run. Together they may use <see cref="CaptureReader.MaxSelected"/> channels.</summary>
    public const int Chips = 32;

    public static InputException TooManyChips(string file) => InputException.In(file,
        $"holds more than the limit of {Chips} chips on {CaptureReader.MaxSelected} channels. Name some of them with {Setting.Stb}.");

    public static InputException TooManyChannels(string file) =>
        InputException.In(file, $"has more than the limit of {Channels} channels. Save only the channels of the bus.");

    public static InputException TooLong(string file) =>
        InputException.In(file, $"reaches past the limit of {SimTime.Limit.Picoseconds / SimTime.PerSecond / 86_400} days. "
            + "Check its sample rate, or save a shorter part.");
}
