<workflow-app xmlns="uri:oozie:workflow:0.5" name="${app}_report">
  <start to="open-partition"/>
  <action name="open-partition">
    <fs>
      <mkdir path="${partition}"/>
      <touchz path="${partition}/_SUCCESS"/>
    </fs>
    <ok to="end"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
