<simconf>
  <simulation>
    <radiomedium>
      org.contikios.cooja.radiomediums.LogisticLoss
      <transmitting_range>40.0</transmitting_range>
      <success_ratio_tx>0.9</success_ratio_tx>
      <rx_sensitivity>-100.0</rx_sensitivity>
      <path_loss_exponent>3.0</path_loss_exponent>
      <awgn_sigma>3.0</awgn_sigma>
    </radiomedium>
    <mote>
      <interface_config>org.contikios.cooja.interfaces.Position<pos x="0" y="0"/></interface_config>
      <interface_config>org.contikios.cooja.mspmote.interfaces.MspMoteID<id>1</id></interface_config>
    </mote>
    <mote>
      <interface_config>org.contikios.cooja.interfaces.Position<pos x="10" y="0"/></interface_config>
      <interface_config>org.contikios.cooja.mspmote.interfaces.MspMoteID<id>2</id></interface_config>
    </mote>
    <mote>
      <interface_config>org.contikios.cooja.interfaces.Position<pos x="30" y="0"/></interface_config>
      <interface_config>org.contikios.cooja.mspmote.interfaces.MspMoteID<id>3</id></interface_config>
    </mote>
  </simulation>
</simconf>
