<coordinator-app xmlns="uri:oozie:coordinator:0.4" name="%name%-${stack}-hourly"
    frequency="${coord:hours(1)}" start="${start}" end="${end}" timezone="UTC">
  <action>
    <workflow>
      <app-path>${nameNode}${applicationPath}/workflows/partition</app-path>
      <configuration>
        <property>
          <name>hour</name>
          <value>${coord:formatTime(coord:nominalTime(), 'yyyy-MM-dd-HH')}</value>
        </property>
      </configuration>
    </workflow>
  </action>
</coordinator-app>
