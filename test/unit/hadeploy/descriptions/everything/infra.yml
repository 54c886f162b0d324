exit_on_fail: no
included_scopes: [all]
excluded_scopes: [none]
ansible_inventories:
  - { file: inventory/hosts, name: imported }
  - { file: missing, when: no }
hosts:
  - {
      name: edge1,
      ssh_host: edge1.example.com,
      ssh_user: root,
      ssh_private_key_file: keys/id,
      force_setup: yes,
      ssh_extra_args: "-o ProxyJump=gate",
    }
  - {
      name: edge2,
      ssh_host: edge2.example.com,
      ssh_user: deploy,
      ssh_port: 2222,
      ssh_password: hunter22,
      become_user: etl,
      become_method: sudo,
    }
  - { name: zk1, ssh_host: zk1.example.com, ssh_user: deploy, become: yes, ssh_password: dropped }
  - { name: gone, ssh_host: gone, ssh_user: root, when: no }
host_groups:
  - { name: edges, hosts: [edge1, edge2] }
  - { name: zookeepers, hosts: [edge1], force_setup: yes }
  - { name: nested, hosts: [zk1], groups: [edges] }
host_overrides:
  - { name: zk1, ssh_user: strongest, priority: 200 }
  - { name: zk1, ssh_user: weaker, ssh_password: "" }
  - { name: "*", ssh_common_args: "-o Port=22", priority: 1, when: no }
host_group_overrides:
  - { name: zookeepers, hosts: [zk1] }

hdfs_relay: { host: edge1, webhdfs_endpoint: "nn1:9870,nn2:9870", cache_folder: /var/cache/x }
source_host_credentials:
  - { host: edge2, principal: etl, local_keytab_path: keys/etl.keytab }
hbase_relay: { host: edge1, principal: etl, local_keytab_path: keys/etl.keytab, debug: yes }
hive_relay: { host: edge2, become_user: hive, report_file: report.yml }
kafka_relay: { host: edge1, zk_host_group: zookeepers, kafka_version: "1.1.1", broker_id_map: { 1: 1001, 2: 1002 } }
ranger_relay:
  host: edge1
  ranger_url: https://ranger:6182
  ranger_username: admin
  ranger_password: hunter33
  ca_bundle_local_file: keys/ca.pem
  ca_bundle_relay_file: /etc/ca.pem
  policy_name_decorator: "APP[{0}]"
  hive_service_name: prod_hive
yarn_relay:
  { host: edge1, rm_endpoint: "rm1:8088", default_timeout_secs: 30, principal: etl, local_keytab_path: keys/etl.keytab }
storm_relay: { host: edge2, storm_ui_url: "http://storm:8744", async: no }
elasticsearch_servers:
  - { name: logs, relay_host: edge1, url: "https://logs:9200", username: etl, password: hunter44, validate_certs: no }
  - { name: pages, relay_host: edge2, url: "http://pages:9200" }
maven_repositories:
  - {
      name: corp,
      url: "https://maven.example.com/releases",
      snapshots_url: "https://maven.example.com/snapshots",
      username: ci,
      password: hunter55,
    }
