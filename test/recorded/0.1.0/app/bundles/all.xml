<bundle-app xmlns="uri:oozie:bundle:0.2" name="recorded-all">
  <coordinator name="recorded-member"><app-path>${nameNode}${applicationPath}/coordinators/hourly.xml</app-path></coordinator>
</bundle-app>
