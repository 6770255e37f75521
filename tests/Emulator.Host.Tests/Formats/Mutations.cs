using System.Text;
using CsCheck;
using Emulator.Coordinator.Metrics;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Tests.Formats;

/// <summary>Seeded mutation testing of the readers.</summary>
internal static class Mutations
{
    private static readonly string[] Insertions =
    [
        .. "\"',;\t #\n.e-09<>/&{}[]():\\*!%$\0\u00FF".Select(letter => letter.ToString()),
        "",
        "NaN",
        "1e308",
        "-1e-320",
        "99999999999999999999",
        "null",
        "\\ud800",
        "[]",
        "{}",
    ];

    /// <summary>Asserts that each mutated or truncated copy of a file gives a network or one short message.</summary>
    public static void AssertNeverCrash(byte[] original, Func<byte[], LoadedScenario> load, int cases = 600)
    {
        var edit = Gen.Select(Gen.Int[0, original.Length - 1], Gen.Int[0, 3], Gen.Int[0, Insertions.Length - 1]);
        foreach (
            var (edits, length, choice) in Gen.Select(edit.Array[1, 3], Gen.Int[0, original.Length], Gen.Int[0, 3])
                .Cases(cases)
        )
        {
            List<byte> bytes = [.. original];
            foreach (var (offset, removed, insertion) in edits.OrderByDescending(change => change.Item1))
            {
                bytes.RemoveRange(offset, Math.Min(removed, bytes.Count - offset));
                bytes.InsertRange(offset, Encoding.Latin1.GetBytes(Insertions[insertion]));
            }

            byte[] mutant = choice == 0 ? original[..length] : [.. bytes];
            Exception? exception = Record.Exception(() => Survey(load(mutant)));
            bool isClear =
                exception is InputException { Message: { Length: < 1000 } message } && !message.Contains("Exception");
            Assert.True(exception is null || isClear, $"{exception}\n{Encoding.Latin1.GetString(mutant)}");
        }
    }

    private static string[] Survey(LoadedScenario loaded) =>
        [.. loaded.Warnings(), .. TopologySurvey.Of(loaded.Scenario, loaded.Network).Warnings];
}
