<workflow-app xmlns="uri:oozie:workflow:1.0" name="sales_${country}_${day}">
  <start to="publish"/>
  <action name="publish">
    <fs>
      <mkdir path="${data}/${country}/${day}"/>
      <touchz path="${data}/${country}/${day}/_SUCCESS"/>
    </fs>
    <ok to="end"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
