using System.Text;
using CsCheck;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Files;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Topologies;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Tests.Formats;

public class PositionTableTests
{
    [Theory]
    [InlineData("007 1.5 2\n7 -3 40\n")]
    [InlineData("  007   1.5\t2  \r\n\r\n7 -3 4e1")]
    [InlineData("007,1.5,2\r7,-3,40\r")]
    [InlineData("\uFEFFid,x,y\n007,1.5,2\n7,-3,40\n")]
    [InlineData("Y (m);Room;Node_ID;X (m)\n2;a, b;007;1,5\n40;;7;-3\n;;;\n")]
    [InlineData("\"id\",\"x\",\"y\",\"note\"\n\"007\",\"1,5\",\"2\",\"two\nlines\"\n\"7\", \"-3\", \"40\"\n")]
    [InlineData("Site plan, x and y in metres\n\nid\tx\ty\n007\t1.5\t2\n# spare \"mote\n7\t-3\t40\n")]
    [InlineData("Positions: x y\nid x y\n007 1.5 2\n7 -3 40\n")]
    [InlineData("# x and y in metres\n# id y x\n007 2 1.5\n7 40 -3\n")]
    [InlineData("id,easting,northing,tx,rx\n007,1.5,2,9,9\n7,-3,40,9,9\n")]
    [InlineData("Measured from door to wall\n# from here to there\nid x y\n007 1.5 2\n7 -3 40\n")]
    [InlineData("sep=;\nmac;pos_x;pos_y;z\n007;1.5;2;0\n7;\u22123;40;0\n")]
    public void Ordinary_ways_of_saving_a_table_read_the_same(string text)
    {
        TopologyReading reading = Read(text);
        Assert.Equal(["007", "7"], reading.Deployment.Ids);
        Assert.Equal([new(1.5, 2), new(-3, 40)], reading.Deployment.Positions!);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void Text_may_be_utf16_or_windows_1252()
    {
        const string Text = "id,x,y\ncafé,1,2\n";
        byte[][] files =
        [
            Encoding.Unicode.GetBytes("\uFEFF" + Text),
            Encoding.Unicode.GetBytes(Text),
            Encoding.BigEndianUnicode.GetBytes("\uFEFF" + Text),
            Encoding.Latin1.GetBytes(Text),
        ];
        Assert.All(files, bytes =>
            Assert.Equal(
                ["café"],
                TopologyFile.Read(new InputFile("t", bytes), new() { Range = 1 }, new()).Deployment.Ids
            )
        );
    }

    // A degree of latitude at 45° is 111,132 m, and one of longitude on the equator 111,319 m. The last pair spans a
    // quarter of the equator.
    [Theory]
    [InlineData("Lat,LNG\n44.995,7\n45.005,7", 1111.32)]
    [InlineData("longitude;latitude\n179,9950;0\n-179,9950;0", 1113.19)]
    [InlineData("lat,lon,altitude\n10,10,5\n10,10,25", 20)]
    [InlineData("lat,lon\n0,10\n0,100", 9_020_047.85)]
    public void Latitude_and_longitude_become_metres(string text, double distance)
    {
        Position[] at = Read(text).Deployment.Positions!;
        Assert.Equal(distance, Math.Sqrt(at[0].SquaredDistanceTo(at[1])), 0.01);
    }

    [Fact]
    public void A_table_may_have_heights_batteries_or_no_ids()
    {
        Assert.Equal([new Position(1, 2, 3)], Read("a 1 2 3").Deployment.Positions!);
        Assert.Equal(["1", "2"], Read("1.5 2\n3 4").Deployment.Ids);
        Assert.Equal([12.5m], Read("x,y,energy\n1,2,12.5").Deployment.Batteries!);
    }

    [Theory]
    [InlineData("", "t: the file holds no sensors")]
    [InlineData("id,x,y\n", "t: the file holds no sensors")]
    [InlineData("1 abc 2\n2 3 4", "t:1: x is \"abc\", which is not a number")]
    [InlineData("1 0 NaN", "t:1: y is \"NaN\", which is not a number")]
    [InlineData("id,x,y\n1,2,", "t:2: y is missing")]
    [InlineData("id,x,y\n,2,3", "t:2: the id is missing")]
    [InlineData("id,x,y\n1,2,5,3,5", "t:2: this row has 5 cells")]
    [InlineData("1 2 3\n\n4 5", "t:3: this row has 2 cells")]
    [InlineData("id,x,y\n1,\"2,3\n4,5,6", "t:2: a quotation mark opens here")]
    [InlineData("id;x;y\n1;1,250;3", "could mark decimals or thousands")]
    [InlineData("id;x;y\n1;1,25;3\n2;1.250;3", "Use one decimal mark")]
    [InlineData("0.5 1.5 2.5", "could be an id or an x")]
    [InlineData("1 2\n2 3", "could be positions or links")]
    [InlineData("id,x,x,y\n1,2,3,4", "two columns are called \"x\"")]
    [InlineData("id,x (km),y (km)\n1,2,3", "is not in metres")]
    [InlineData("id,x,y,Energy (mJ)\n1,2,3,4", "is neither in joules")]
    [InlineData("id,east,north\n1,2,3", "t:1: \"id,east,north\" is neither a header")]
    [InlineData("id;x;y\n1;1.250,5;3", "Write no mark for thousands")]
    [InlineData("id,lat,lon\n1,120,3", "t:2: latitude 120 and longitude 3 are no place on earth")]
    [InlineData("id,lat,lon\n1,0,0\n2,0.0,0.0", "placeholder 0,0")]
    [InlineData("id,x,y,range\n1,2,3,0", "range must be above 0")]
    [InlineData("id,x,y,energy\n1,2,3,-4", "t:2: energy is -4")]
    [InlineData("<?xml version=\"1.0\"?>", "not valid XML")]
    [InlineData("1 1e300 0", "further than")]
    public void What_is_wrong_or_could_mean_two_things_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("1 0 0\n#2 1 1\n3 2 2", "t:2: this looks like a sensor")]
    [InlineData("serial,x,y\nA,0,0\nB,1,1", "numbered from 1")]
    [InlineData("1 0 1\nTotal 0 2", "t:2: \"Total\" is taken as a sensor")]
    [InlineData("1 0 0\n2 0 0", "same place")]
    public void What_may_surprise_gets_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(text).Warnings));

    [Fact]
    public void A_damaged_table_gives_sensors_or_a_message_and_never_a_crash()
    {
        const string Clean = "title\nid,x,y,energy\n\"a\",1.5,2,9\nb,3,4,9\n# c\nd,5,6,9\n";
        var edits = Gen.Select(Gen.Int[0, Clean.Length - 1], Gen.Char["\",;\t #\n\r.e-(x\0"]).Array[1, 4];
        var outcomes = Gen.Select(edits, Gen.Int[0, Clean.Length])
            .Cases(3000)
            .Select(damage =>
            {
                char[] text = Clean.ToCharArray();
                foreach (var (at, letter) in damage.Item1)
                    text[at] = letter;
                return Record.Exception(() => Read(new string(text, 0, damage.Item2)))?.GetType();
            });
        Assert.Equal([null, typeof(InputException)], outcomes.Distinct().OrderBy(type => type?.Name));
    }

    private static TopologyReading Read(string text) =>
        TopologyFile.Read(new InputFile("t", Encoding.UTF8.GetBytes(text)), new() { Range = 1 }, new());
}
