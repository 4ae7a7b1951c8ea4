<?xml version="1.0" encoding="utf-8"?>
<!-- An invented application, written for fieldlens in the syntax of an XML definition export -->
<root>
  <form xmlns="urn:remedy:schemas:ars" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
    <formName>FAC:Work Order</formName>
    <compoundForm><regularForm/></compoundForm>
    <defaultVUI>Desk</defaultVUI>
    <viewPermissionList>
      <viewPermission><groupID>-200</groupID><viewRights>visible</viewRights></viewPermission>
      <viewPermission><groupID>-201</groupID><viewRights>hidden</viewRights></viewPermission>
    </viewPermissionList>
    <objectProperties>
      <property><value><unsignedLongValue>1</unsignedLongValue></value><tag>60039</tag></property>
      <property><value><characterValue>Facilities</characterValue></value><tag>90002</tag></property>
    </objectProperties>
    <fields>
      <field>
        <definition xsi:type="character">
          <fieldName>Order ID</fieldName><fieldID>1</fieldID>
          <entryMode>system</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>-200</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
            <modifyPermission><groupID>-202</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
            <modifyPermission><groupID>3</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
            <modifyPermission><groupID>7</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Order ID</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Order ID</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="character">
          <fieldName>Submitter</fieldName><fieldID>2</fieldID>
          <entryMode>required</entryMode><createMode>open</createMode>
          <defaultValue><characterValue>$USER$</characterValue></defaultValue>
          <modifyPermissionList>
            <modifyPermission><groupID>0</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Submitter</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Submitter</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="character">
          <fieldName>Problem</fieldName><fieldID>8</fieldID>
          <entryMode>required</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>-200</groupID><modifyRights>readWrite</modifyRights></modifyPermission>
            <modifyPermission><groupID>-201</groupID><modifyRights>readWrite</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Störung</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Störung</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="character">
          <fieldName>Crew</fieldName><fieldID>112</fieldID>
          <entryMode>optional</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>-200</groupID><modifyRights>readWrite</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Crew</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Crew</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="pageHolder">
          <fieldName>Tabs</fieldName><fieldID>700</fieldID>
          <entryMode>displayOnly</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>0</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Tabs</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Tabs</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="page">
          <fieldName>Access</fieldName><fieldID>701</fieldID>
          <entryMode>displayOnly</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>-203</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Schlüssel</characterValue></value><tag>20</tag></property>
                <property><value><unsignedLongValue>700</unsignedLongValue></value><tag>170</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Schlüssel</characterValue></value><tag>20</tag></property>
                <property><value><unsignedLongValue>700</unsignedLongValue></value><tag>170</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="character">
          <fieldName>Door Code</fieldName><fieldID>702</fieldID>
          <entryMode>optional</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>-200</groupID><modifyRights>readWrite</modifyRights></modifyPermission>
            <modifyPermission><groupID>-202</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Door Code</characterValue></value><tag>20</tag></property>
                <property><value><unsignedLongValue>701</unsignedLongValue></value><tag>170</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Door Code</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="attachmentPool">
          <fieldName>Photos</fieldName><fieldID>710</fieldID>
          <entryMode>displayOnly</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>0</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Photos</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Photos</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="attachment">
          <fieldName>Damage Photo</fieldName><fieldID>711</fieldID>
          <entryMode>optional</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>-200</groupID><modifyRights>readWrite</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Damage Photo</characterValue></value><tag>20</tag></property>
                <property><value><unsignedLongValue>710</unsignedLongValue></value><tag>170</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Damage Photo</characterValue></value><tag>20</tag></property>
                <property><value><unsignedLongValue>710</unsignedLongValue></value><tag>170</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="control">
          <fieldName>Fetch Code</fieldName><fieldID>720</fieldID>
          <entryMode>displayOnly</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>-200</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Fetch Code</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
            <displayInstance>
              <viewID>501</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Fetch Code</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
    </fields>
    <views>
      <view><viewName>Desk</viewName><viewID>500</viewID></view>
      <view><viewName>Phone</viewName><viewID>501</viewID></view>
    </views>
  </form>
  <form xmlns="urn:remedy:schemas:ars" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
    <formName>FAC:Room</formName>
    <compoundForm><regularForm/></compoundForm>
    <defaultVUI>Desk</defaultVUI>
    <viewPermissionList>
      <viewPermission><groupID>0</groupID><viewRights>visible</viewRights></viewPermission>
    </viewPermissionList>
    <subAdminAccessList><groupID>2001</groupID></subAdminAccessList>
    <fields>
      <field>
        <definition xsi:type="character">
          <fieldName>Room ID</fieldName><fieldID>1</fieldID>
          <entryMode>system</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>0</groupID><modifyRights>readOnly</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Room ID</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
      <field>
        <definition xsi:type="character">
          <fieldName>Door Code</fieldName><fieldID>702</fieldID>
          <entryMode>optional</entryMode><createMode>protected</createMode>
          <modifyPermissionList>
            <modifyPermission><groupID>2002</groupID><modifyRights>readWrite</modifyRights></modifyPermission>
          </modifyPermissionList>
          <displayInstanceList>
            <displayInstance>
              <viewID>500</viewID>
              <displayProperties>
                <property><value><coordinateList><coordinate><X>0</X><Y>0</Y></coordinate><coordinate><X>900</X><Y>200</Y></coordinate></coordinateList></value><tag>3</tag></property>
                <property><value><characterValue>Door Code</characterValue></value><tag>20</tag></property>
              </displayProperties>
            </displayInstance>
          </displayInstanceList>
        </definition>
      </field>
    </fields>
    <views>
      <view><viewName>Desk</viewName><viewID>500</viewID></view>
    </views>
  </form>
  <activeLink>
    <activeLinkName>FAC:Fetch Code</activeLinkName>
    <workflowConnect><formNameList><formName>FAC:Work Order</formName></formNameList></workflowConnect>
    <accessList><groupID>-200</groupID></accessList>
    <enabled>true</enabled><controlFieldID>720</controlFieldID><focusFieldID>0</focusFieldID>
    <ifActions>
      <action>
        <setFields>
          <setFieldList>
            <setField>
              <fieldID>702</fieldID>
              <fieldValue><field><formName>FAC:Room</formName><fieldID>702</fieldID></field></fieldValue>
            </setField>
          </setFieldList>
        </setFields>
      </action>
    </ifActions>
    <objectProperties>
      <property><value><characterValue>Facilities</characterValue></value><tag>90002</tag></property>
    </objectProperties>
  </activeLink>
  <container>
    <containerName>FAC:Open Door</containerName>
    <containerType>activeLinkGuide</containerType>
    <viewPermissionList>
      <viewPermission><groupID>-200</groupID><viewRights>hidden</viewRights></viewPermission>
    </viewPermissionList>
    <objectProperties>
      <property><value><characterValue>Facilities</characterValue></value><tag>90002</tag></property>
    </objectProperties>
  </container>
  <container>
    <containerName>Facilities</containerName>
    <containerType>application</containerType>
    <viewPermissionList>
      <viewPermission><groupID>0</groupID><viewRights>visible</viewRights></viewPermission>
    </viewPermissionList>
  </container>
  <filter>
    <filterName>FAC:Thank Submitter</filterName>
    <workflowConnect><formNameList><formName>FAC:Room</formName></formNameList></workflowConnect>
    <executeOn>submit</executeOn>
    <ifActions>
      <action><message><messageType>note</messageType><messageText>The room has been added.</messageText></message></action>
    </ifActions>
  </filter>
</root>
