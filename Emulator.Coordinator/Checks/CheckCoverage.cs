namespace Emulator.Coordinator.Checks;

/// <summary>Counts how many of the backbones or broadcasts that a check could have judged it did judge.</summary>
/// <param name="check">The check's name.</param>
/// <param name="subject">What it judges, in the singular.</param>
/// <param name="whySkipped">Why it skips one, worded to follow "each".</param>
internal sealed class CheckCoverage(string check, string subject, string whySkipped)
{
    public int Candidates { get; set; }

    public int Judged { get; set; }

    public int Skipped => Candidates - Judged;

    /// <summary>A check that skipped more than it judged says little by passing.</summary>
    public bool IsLow => Skipped > Judged;

    public string Warning =>
        Judged == 0
            ? $"The {check} check judged no {subject} out of {Candidates:N0}: each {whySkipped}."
            : $"The {check} check judged only {Judged:N0} of {Candidates:N0} {subject}s: "
                + $"each of the others {whySkipped}.";
}
