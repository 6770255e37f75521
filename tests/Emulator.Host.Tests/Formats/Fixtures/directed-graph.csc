<simconf>
  <simulation>
    <radiomedium>
      org.contikios.cooja.radiomediums.DirectedGraphMedium
      <edge><source>1</source><dest><radio>2</radio><ratio>0.8</ratio><channel>11</channel></dest></edge>
      <edge><source>1</source><dest><radio>2</radio><ratio>0.4</ratio><channel>26</channel></dest></edge>
      <edge><source>2</source><dest><radio>3</radio><ratio>0.6</ratio><channel>26</channel></dest></edge>
      <edge><source>2</source><dest><radio>1</radio><ratio>1.0</ratio><channel>-1</channel></dest></edge>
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
