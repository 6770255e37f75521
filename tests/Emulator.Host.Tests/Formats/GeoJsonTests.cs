using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Tests.Formats;

public class GeoJsonTests : TopologyWorkspace
{
    private const string Range = "topology.range=100";

    [Fact]
    public void A_qgis_layer_gives_ids_ranges_and_metres()
    {
        LoadedScenario loaded = Load(File.ReadAllBytes(Fixture("qgis.geojson")));

        Assert.Equal("a>b b>a b>c c>b", Links(loaded.Network));
        Assert.Equal(71.696, FirstDistance(loaded), 0.002);
        Assert.Empty(loaded.Warnings());
    }

    [Theory]
    [InlineData("", "10, 60", "10.001, 60", 55.8)]
    [InlineData("", "10, 60, 400", "10, 60, 430", 30)]
    [InlineData("urn:ogc:def:crs:EPSG::3857", "0, 8399737.89", "111.319, 8399737.89", 55.8)]
    [InlineData("urn:ogc:def:crs:EPSG::25832", "500000, 6651411", "500030, 6651451", 50)]
    public void Coordinates_are_degrees_unless_a_crs_says_otherwise(
        string crs,
        string first,
        string second,
        double metres
    )
    {
        string top = crs == "" ? "" : $"'crs': {{'type': 'name', 'properties': {{'name': '{crs}'}}}},";

        Assert.Equal(metres, FirstDistance(Load(Collection(top, Point("", first), Point("", second)), Range)), 0.01);
    }

    [Theory]
    [InlineData("'id': '0', 'properties': {'Node ID': '007'},", "'id': '1', 'properties': {'Node ID': 7},", "007 7")]
    [InlineData("'id': 'a', 'properties': {'name': 'roof'},", "'id': 9,", "a 9")]
    [InlineData("", "'properties': null,", "1 2")]
    public void Ids_come_from_a_property_or_the_feature_or_the_order(string first, string second, string ids) =>
        Assert.Equal(
            ids.Split(' '),
            Load(Collection("", Point(first, "1, 1"), Point(second, "1, 2")), Range).Network.Deployment.Ids
        );

    [Fact]
    public void Other_shapes_and_properties_are_named_as_ignored()
    {
        const string Line = "{'type': 'Feature', 'geometry': {'type': 'LineString', 'coordinates': [[1, 1], [1, 2]]}}";

        LoadedScenario loaded = Load(
            Collection("", Line, Point("'id': 'a', 'properties': {'room': 4},", "1, 1")),
            Range
        );

        Assert.EndsWith(
            "feature 1: this is not a point, and is ignored: LineString.",
            Assert.Single(loaded.Warnings())
        );
        Assert.EndsWith("ignored: room", loaded.Table!.Description);
    }

    [Theory]
    [InlineData("", "has no points")]
    [InlineData("{'type': 'Feature', 'geometry': null}", "feature 1: it has no position")]
    [InlineData("{'geometry': {'type': 'Point', 'coordinates': ['1', '2']}}", "feature 1: its geometry is not valid")]
    [InlineData("{'geometry': {'type': 'Point', 'coordinates': [500000, 6651411]}}", "no place on earth")]
    public void What_is_wrong_is_refused(string feature, string message) =>
        AssertRefused(Collection("", feature), message, Range);

    private static string Point(string fields, string coordinates) =>
        $"{{'type': 'Feature', {fields} 'geometry': {{'type': 'Point', 'coordinates': [{coordinates}]}}}}";

    /// <summary>Apostrophes stand for quotation marks.</summary>
    private static string Collection(string top, params string[] features) =>
        $"{{'type': 'FeatureCollection', {top} 'features': [{string.Join(", ", features)}]}}".Replace('\'', '"');
}
