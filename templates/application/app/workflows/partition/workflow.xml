<workflow-app xmlns="uri:oozie:workflow:0.5" name="%name%-${stack}-partition">
  <start to="publish"/>
  <action name="publish">
    <fs>
      <mkdir path="${nameNode}${output}/hour=${hour}"/>
      <touchz path="${nameNode}${output}/hour=${hour}/_SUCCESS"/>
    </fs>
    <ok to="end"/>
    <error to="fail"/>
  </action>
  <kill name="fail">
    <message>${wf:lastErrorNode()} failed: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>
  <end name="end"/>
</workflow-app>
