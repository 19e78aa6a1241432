namespace Htm16xx.Sim.Tests.Chip;

public class AddressPointerTests
{
    [Fact]
    public void A_burst_in_fixed_address_mode_is_reported_even_while_the_address_is_unknown()
    {
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup());

        chip.Apply(new Trace().Send("44 3F 06").Changes);

        Assessment.Of(chip).Findings.Should().ContainSingle(finding => finding.Rule == "fixed-address-burst")
            .Which.Message.Should().Contain("to one address");
    }
}
