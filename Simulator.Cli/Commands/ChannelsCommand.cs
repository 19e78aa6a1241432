using System.CommandLine;
using System.Text.Json;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class ChannelsCommand : ToolCommand
{
    private readonly Argument<string> path;
    private readonly Option<string?> chip;
    private readonly CaptureFlags capture;
    private readonly Option<bool> json;

    public ChannelsCommand(Terminal terminal)
        : base(terminal, "channels", "List a capture's channels with their edge counts, and say which look like the bus.",
            "htm16xx channels capture.sr",
            "htm16xx channels capture.sal --json")
    {
        path = DeclareArgument<string>("CAPTURE", "A capture in any format, or - for standard input.");
        chip = Declare<string?>("--chip", "Also look for this part's separate DOUT or touch port.", "PART");
        capture = new CaptureFlags(this);
        json = DeclareJson();
    }

    protected override int Execute(ParseResult args)
    {
        string name = args.GetRequiredValue(path);
        Part? part = args.GetValue(chip) is string typed ? PartCatalog.Get(typed) : null;
        var said = new RunOptions { Capture = capture.Read(args, Terminal) };
        CaptureOptions[] options = [.. capture.Chips(args).Select(each => said.CaptureFor(each, part))];
        ChannelSurvey survey;
        using (var progress = new ProgressBar(Terminal))
            survey = new ChannelSurvey(name, options, progress.Update);
        if (args.GetValue(json))
            Out.WriteJson(writer => writer.Object(null, () => WriteFields(writer, survey)));
        else
            WriteText(survey);
        return ExitCode.Fine;
    }

    private static string? PinOf(ChannelSurvey survey, Channel channel) =>
        survey.Chips.SelectMany(chip => chip.InPinOrder).FirstOrDefault(pin => pin.Channel?.Index == channel.Index).Pin;

    private static void WriteFields(Utf8JsonWriter writer, ChannelSurvey survey)
    {
        writer.WriteString("format", survey.Format);
        writer.Number("sample_rate_hz", survey.Sampling.RateHz);
        writer.WriteBoolean("sample_rate_inferred", survey.RateIsInferred);
        writer.Time("duration_ns", survey.Duration);
        writer.Objects("channels", survey.Channels, each =>
        {
            writer.WriteNumber("index", each.Channel.Index);
            writer.WriteString("name", each.Channel.Name);
            writer.WriteNumber("edges", each.Edges);
            writer.WriteBoolean("analog", each.Channel.IsAnalog);
            writer.WriteString("pin", PinOf(survey, each.Channel)?.ToLowerInvariant());
        });
        writer.WriteBoolean("signals_found_by_behaviour", survey.Chips.Any(chip => chip.FoundByBehaviour));
        if (survey.Chips.Count > 1)
            writer.Objects("chips", survey.Chips, chip => CheckJson.WriteSignals(writer, chip));
        writer.WriteString("why_no_bus", survey.WhyNoBus is string why ? Flags.Spell(why) : null);
        writer.Strings("notes", survey.Notes.Select(Flags.Spell));
    }

    private void WriteText(ChannelSurvey survey)
    {
        string duration = survey.Duration is SimTime length ? $", {length} long" : "";
        Out.WriteLine(Ink.Safe($"{survey.Name}: {survey.Format}, {survey.Sampling.Describe(survey.RateIsInferred)}{duration}"));
        Out.WriteLine();
        Out.WriteTable("  ", [
            ["#", "name", "edges", "pin"],
            .. survey.Channels.Select(each => (string[])[
                $"{each.Channel.Index}",
                Ink.Safe(each.Channel.Name) + (each.Channel.IsAnalog ? " (analog)" : ""),
                $"{each.Edges}",
                PinOf(survey, each.Channel) ?? ""])]);
        Out.WriteLine();
        for (int index = 0; survey.Chips.Count > 1 && index < survey.Chips.Count; index++)
            Out.WriteLine(Ink.Safe($"Chip {index + 1}: {survey.Chips[index]}"));
        if (survey.WhyNoBus is string why)
            Out.WriteParagraph("No bus was picked: ", Ink.Safe(Flags.Spell(why)));
        else if (survey.Chips.Any(chip => chip.FoundByBehaviour))
            Out.WriteLine("The pins were found by their behaviour.");
        foreach (string note in survey.Notes.Select(Flags.Spell))
            Out.WriteParagraph("note: ", Ink.Safe(note));
    }
}
