using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Captures.DsView;
using Htm16xx.Sim.Captures.Pico;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Captures.Saleae;
using Htm16xx.Sim.Captures.Sigrok;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>A file, folder or pipe whose kind is known, and which can be read from its start any number of times.</summary>
internal sealed class CaptureFile : IDisposable
{
    private readonly string path;
    private readonly CaptureOptions options;
    private FileStream? file;
    private Spool? spool;
    private Container kind;
    private bool isGzip;
    private bool isCopy;
    private LacFile? lac;
    private Sampling? surveyed;
    private Func<CaptureReader>? inMemory;

    private CaptureFile(string path, CaptureOptions options) => (this.path, this.options) = (path, options);

    /// <summary>What messages call it.</summary>
    public string Name => path == "-" ? "standard input" : path;

    public bool IsLive => spool is not null && !isCopy;

    public static CaptureFile Open(string path, CaptureOptions options)
    {
        var capture = new CaptureFile(path, options);
        try
        {
            capture.Identify();
            return capture;
        }
        catch (Exception e)
        {
            capture.Dispose();
            if (IsSystemRefusal(e))
                throw Unreadable(capture.Name, e);
            throw;
        }
    }

    /// <summary>A capture that is no file, but is already in memory.</summary>
    public static CaptureFile Of(string name, Func<CaptureReader> read) => new(name, new CaptureOptions()) { inMemory = read };

    public static bool IsSystemRefusal(Exception e) => e is IOException or UnauthorizedAccessException;

    public static InputException Unreadable(string name, Exception cause) =>
        InputException.In(name, $"cannot be read: {cause.Message} Check the file, its drive and the space for temporary files.");

    /// <summary>Starts a reading from the top.</summary>
    public CapturePass Start(CancellationToken cancellation)
    {
        CapturePass pass = StartAsStated(cancellation);
        try
        {
            // A live source cannot be read ahead, so it keeps the rate of its first changes.
            if (pass.Reader.InferredRate is { MayBeTooLow: true } rate && !IsLive)
                rate.Sampling = surveyed ??= SurveyRate(cancellation);
            return pass;
        }
        catch
        {
            pass.Dispose();
            throw;
        }
    }

    /// <summary>Says that the one pass now open is the last, so that a live source need not be kept any longer.</summary>
    public void LastPassStarted() => spool?.StopKeeping();

    public void Dispose()
    {
        spool?.Dispose();
        file?.Dispose();
    }

    private Sampling SurveyRate(CancellationToken cancellation)
    {
        using CapturePass pass = StartAsStated(cancellation);
        try
        {
            return RateSurvey.Run(pass.Reader, cancellation);
        }
        catch (Exception e) when (IsSystemRefusal(e))
        {
            throw Unreadable(Name, e);
        }
    }

    private CapturePass StartAsStated(CancellationToken cancellation)
    {
        var pass = new CapturePass(Name, options.Deglitch, cancellation);
        pass.Open(() => inMemory?.Invoke() ?? kind switch
        {
            Container.PicoJson => new LacReader(Name, lac!, options.SampleRateHz),
            Container.Zip => OpenArchive(pass.Own(new Archive(Name, file!.SafeFileHandle, pass.Cancellation))),
            Container.SaleaeExport => new SaleaeExportReader(Name, ExportedFiles(pass), options.SampleRateHz, pass.Cancellation),
            _ => TextCapture.Open(new TextSource(Name, OpenBytes(pass), options.SampleRateHz, IsLive) { Log = options.Log }),
        });
        return pass;
    }

    private void Identify()
    {
        if (path != "-" && Directory.Exists(path))
        {
            kind = Container.SaleaeExport;
            return;
        }

        file = path == "-" ? null : InputFile.Open(path);
        if (file is not { CanSeek: true })
            spool = new Spool(Name, file ?? options.StandardInput ?? Stream.Null);
        kind = Peek(stream => Signature.Of(Name, stream));
        isGzip = kind == Container.Gzip;
        if (isGzip)
            kind = Peek(stream => Signature.Of(Name, stream));
        if (kind == Container.Gzip)
            throw InputException.In(Name, "is gzipped twice. Unpack it once with gunzip.");

        if (kind == Container.Fst)
        {
            string? program = FstConverter.FindProgram(Environment.GetEnvironmentVariable("PATH"));
            ReplaceWithCopy((fst, vcd) => FstConverter.Convert(Name, program, fst, vcd, options.Cancellation));
            kind = Container.Text;
        }
        else if (kind != Container.Text && (isGzip || spool is not null))
        {
            // Binary formats are read out of order.
            ReplaceWithCopy((source, copy) => LimitedCopy.Run(Name, source, copy, options.Cancellation));
        }

        if (kind == Container.PicoJson)
            lac = Peek(stream => LacFile.Read(Name, stream, file!.Length));
    }

    private T Peek<T>(Func<Stream, T> look)
    {
        using var pass = new CapturePass(Name, default, options.Cancellation);
        return look(OpenBytes(pass));
    }

    private Stream OpenBytes(CapturePass pass)
    {
        var stream = pass.Own(IsLive ? spool!.FromStart(pass.Cancellation) : new FileView(file!.SafeFileHandle, pass.Cancellation));
        return isGzip ? pass.Own(new GzipInput(Name, stream)) : stream;
    }

    // From here on the capture is a temporary file, written from its unpacked bytes.
    private void ReplaceWithCopy(Action<Stream, Stream> write)
    {
        LastPassStarted();
        FileStream copy = TemporarySpace.NewFile(Name);
        try
        {
            using var pass = new CapturePass(Name, default, options.Cancellation);
            write(OpenBytes(pass), copy);
        }
        catch
        {
            copy.Dispose();
            throw;
        }

        file?.Dispose();
        file = copy;
        isCopy = true;
        isGzip = false;
    }

    private List<ExportFile> ExportedFiles(CapturePass pass)
    {
        var paths = isCopy ? [] : ExportFile.Beside(path);
        return paths.Count == 0
            ? [new ExportFile(Name, file!.SafeFileHandle)]
            : paths.ConvertAll(each => new ExportFile(each, pass.Own(InputFile.Open(each)).SafeFileHandle));
    }

    private CaptureReader OpenArchive(Archive archive)
    {
        if (archive.Has("metadata"))
            return new SigrokReader(archive, options.SampleRateHz);
        if (archive.Has("header"))
            return new DsViewReader(archive, options.SampleRateHz);
        if (archive.Has("meta.json"))
            return new SalReader(archive, options.SampleRateHz);
        throw InputException.In(Name, archive.Has("[Content_Types].xml") || archive.Has("mimetype")
            ? "is a spreadsheet or another office document. Save the sheet as CSV."
            : "is a zip archive, but not a sigrok .sr, DSView .dsl or Saleae .sal capture. "
                + "Unpack it and give the capture inside, or export the capture as VCD or CSV.");
    }
}
