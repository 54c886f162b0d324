<coordinator-app xmlns="uri:oozie:coordinator:0.4" name="${app}_hourly"
                 frequency="${coord:hours(1)}" start="${start}" end="${end}" timezone="${timezone}">
  <action>
    <workflow>
      <app-path>${workflow}</app-path>
      <configuration>
        <property>
          <name>partition</name>
          <value>${reports}/hour=${coord:formatTime(coord:nominalTime(), 'yyyy-MM-dd-HH')}</value>
        </property>
      </configuration>
    </workflow>
  </action>
</coordinator-app>
