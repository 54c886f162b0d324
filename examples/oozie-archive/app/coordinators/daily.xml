<coordinator-app xmlns="uri:oozie:coordinator:0.5" name="sales_${stack}_${country}" frequency="${coord:days(1)}"
    start="${start}" end="2100-01-01T00:00Z" timezone="${zone}">
  <action>
    <workflow>
      <app-path>${nameNode}${applicationPath}/workflows/report</app-path>
      <configuration>
        <property>
          <name>day</name>
          <value>${coord:formatTime(coord:nominalTime(), 'yyyy-MM-dd')}</value>
        </property>
      </configuration>
    </workflow>
  </action>
</coordinator-app>
