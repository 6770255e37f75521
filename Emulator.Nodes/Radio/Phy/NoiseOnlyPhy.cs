using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>The SINR model under the ideal MAC: each frame meets the noise, and never another frame.</summary>
internal sealed class NoiseOnlyPhy(SensorId self, int noiseLevel, PhyContext context) : PhyLayer(self, context)
{
    public override void BeginReception(
        in Transmission signal,
        LinkState link,
        in ChannelConditions conditions,
        bool isListening
    )
    {
        ErrorModel model = Context.ErrorModel;
        int level = link.Level - signal.Header.Attenuation;
        long power = model.PowerOf(level);
        long noise = model.PowerOf(noiseLevel);
        if (!model.CanLock(power, noise, interference: 0))
            return;
        double survival = ErrorModel.Survival(model.Hazard(power, noise, 0, Ieee802154.Airtime(signal.Bytes)));
        if (!isListening || LossModel.IsLost(signal, link, conditions, survival))
            Miss(signal, link, isListening ? CopyOutcome.Lost : CopyOutcome.Asleep, signal.Arrival);
        else
            Accept(signal, level, signal.Arrival, conditions);
    }

    public override void BeginTransmission(SimTime now, SimTime end, in ChannelConditions conditions) { }

    public override bool IsChannelClear(SimTime now) => true;
}
