vars:
  app: clicks
  owned: &owned { owner: etl, group: hadoop }
  readers: &readers
    permissions:
      - { groups: [analysts], accesses: [read] }
encrypted_vars:
  token: |
    $ANSIBLE_VAULT;1.1;AES256
    34336633396331396665343336383365623934636536633337396464663838656263366634393332
    3935363635316661306431623435393638633031303339350a643466393032646233336166376536
    64366365376364663536656230633937653863363730343364386565326535336530356534366633
    6363306535316436300a643066363138666338366363356234316662356137613237666535633736
    3839
plugins_paths: [keys]
local_files_folders: [missing, files]
local_templates_folders: [templates]
playbooks_folders: [playbooks]
roles_folders: [playbooks]
ansible_playbooks:
  - { for_action: deploy, priority: 2500, playbook_file: hello.yml }
  - { for_action: backup, priority: 1, playbook_text: "- hosts: all" }
ansible_roles:
  - { role: tuning, scope: edges, for_action: deploy, priority: 9000 }

groups:
  - { name: hadoop, managed: no }
  - { name: analysts, scope: edges, system: yes, no_remove: yes }
users:
  - {
      login: etl,
      scope: edges,
      comment: ETL,
      group: hadoop,
      groups: "analysts, users",
      password: $6$a$b,
      can_sudo_to: "hdfs,hive",
      authorized_keys: [keys/ci.pub],
    }
  - { login: ops, managed: no, can_sudo_to: ALL }

folders:
  - { scope: hdfs, path: "/apps/${app}", <<: *owned, mode: "0750", ranger_policy: { <<: *readers } }
  - { scope: hdfs, path: "/apps/${app}/data", <<: *owned, mode: "0770", no_remove: yes }
  - { scope: "edge1:zk1", path: /opt/clicks, <<: *owned, mode: "0755" }
  - { scope: hdfs, path: /apps/never, <<: *owned, mode: "0755", when: no }
files:
  - scope: edge1
    src: file://app.jar
    dest_folder: /opt/clicks
    <<: *owned
    mode: "0644"
    notify: ["systemd://api", "supervisor://main/worker", "yarn://stream", "storm://counter"]
  - { scope: edges, src: "tmpl://conf/app.conf", dest_folder: /etc, dest_name: clicks.conf, <<: *owned, mode: "0640" }
  - {
      scope: hdfs,
      src: "mvn://corp/com.acme/clicks/2.1-SNAPSHOT/dist/zip",
      dest_folder: /apps/clicks,
      <<: *owned,
      mode: "0644",
    }
  - {
      scope: hdfs,
      src: "mvn://corp/com.acme/clicks/2.0",
      dest_folder: /apps/clicks,
      <<: *owned,
      mode: "0644",
      ranger_policy: { name: jar, audit: no },
    }
  - {
      scope: hdfs,
      src: "https://example.com/geo.db",
      dest_folder: /apps/clicks,
      <<: *owned,
      mode: "0644",
      url_username: u,
      url_password: "{{ token }}",
      validate_certs: no,
    }
  - { scope: hdfs, src: "node://edge2/etc/hosts", dest_folder: /apps/clicks, <<: *owned, mode: "0644" }
trees:
  - {
      scope: hdfs,
      src: "file://site",
      dest_folder: /apps/clicks/site,
      <<: *owned,
      file_mode: "0644",
      folder_mode: "0755",
      ranger_policy: { recursive: no, <<: *readers },
    }
  - { scope: edge2, src: "tmpl://conf", dest_folder: /opt/conf, <<: *owned, file_mode: "0600", folder_mode: "0700" }

hbase_namespaces:
  - { name: clicks, ranger_policy: { <<: *readers } }
  - { name: shared, managed: no, no_remove: yes }
hbase_tables:
  - namespace: clicks
    name: visits
    properties: { regionReplication: 1, durability: ASYNC_WAL }
    column_families:
      - name: d
        properties: { maxVersions: 3, timeToLive: 86400, compressionType: GZ, cacheBloomsOnWrite: true }
    presplit: { start_key: \x00, end_key: \xFF, num_region: 4 }
    ranger_policy: { <<: *readers }
  - { namespace: default, name: plain, column_families: [{ name: d }], presplit: { splits: [m] }, no_remove: yes }
hbase_datasets:
  - { namespace: clicks, table: visits, src: "file://rows.json", updValues: yes, dontAddRow: yes }

hive_databases:
  - {
      name: clicks,
      comment: Clicks,
      location: /apps/clicks/data,
      owner: etl,
      owner_type: USER,
      properties: { team: web },
      ranger_policy: { permissions: [{ users: [bob], accesses: [select] }] },
    }
hive_tables:
  - database: clicks
    name: raw
    external: yes
    location: /apps/clicks/data/raw
    fields: [{ name: url, type: string, comment: As asked }]
    partitions: [{ name: day, type: string }]
    delimited:
      {
        fields_terminated_by: '\t',
        collection_items_terminated_by: '\u0002',
        lines_terminated_by: '\n',
        null_defined_as: "",
      }
    ranger_policy: { enabled: no }
  - database: clicks
    name: sorted
    alterable: yes
    stored_as: ORC
    fields: [{ name: id, type: int }]
    properties: { version: 1.0 }
    clustered_by: { columns: [id], nbr_buckets: 4, sorted_by: [{ column: id, direction: desc }] }
    skewed_by: { columns: [id], values: [["1"], ["2"]] }
  - {
      database: other,
      name: odd,
      fields: [{ name: a, type: int }],
      input_format: a.In,
      output_format: a.Out,
      serde: a.Serde,
      serde_properties: { k: v },
      droppable: yes,
    }

kafka_topics:
  - {
      name: clicks,
      partition_factor: 3,
      replication_factor: 2,
      properties: { retention.ms: 1000 },
      ranger_policy: { permissions: [{ users: [etl], accesses: [publish], ip_addresses: [10.0.0.1] }] },
    }
  - { name: placed, assignments: { 0: [1, 2], 1: [2, 1] } }

elasticsearch_templates:
  - { server: logs, name: logs, definition: { index_patterns: ["logs-*"] } }
elasticsearch_indices:
  - { server: logs, name: logs-1, definition: '{"settings": {"index": {"number_of_shards": 1}}}', recreate: yes }
  - { server: pages, name: pages, definition: { mappings: {} } }

hdfs_ranger_policies:
  - { name: all, paths: ["/apps/*"], permissions: [{ users: [etl], accesses: [read, write], delegate_admin: yes }] }
hbase_ranger_policies:
  - { name: family, tables: ["clicks:*"], column_families: [d] }
hive_ranger_policies:
  - { name: functions, databases: [clicks], udfs: ["*"] }
  - { name: tables, databases: [other], no_remove: yes }
kafka_ranger_policies:
  - { name: topics, topics: ["c*"] }
yarn_ranger_policies:
  - { name: queue, queues: [root.etl], recursive: no, permissions: [{ groups: [etl], accesses: [submit-app] }] }
storm_ranger_policies:
  - { name: topologies, topologies: ["*"] }

yarn_services:
  - { name: stream, launching_cmd: ./submit.sh, launching_dir: /opt/clicks, killing_cmd: ./kill.sh }
storm_topologies:
  - { name: counter, launching_cmd: storm jar app.jar, wait_time_secs: 5, timeout_secs: 10, ranger_policy: {} }
systemd_units:
  - { name: api, scope: edge1, unit_file: "tmpl://api.service", action_on_notify: reload }
supervisors:
  - { name: main, scope: edge1, user: etl, group: hadoop, http_server: { password: hunter66 } }
  - {
      name: theirs,
      scope: edge1,
      user: ops,
      group: ops,
      managed: no,
      no_remove: yes,
      conf_file_dst: /etc/supervisord.conf,
    }
supervisor_programs:
  - {
      supervisor: main,
      name: worker,
      command: /opt/clicks/worker,
      numprocs: 2,
      process_name: "%(program_name)s_%(process_num)s",
      exitcodes: [0, 2],
      environment: [A=1, B=2],
      redirect_stderr: yes,
    }
  - { supervisor: theirs, name: own, conf_file_src: "tmpl://own.ini", user: etl, state: stopped }
supervisor_groups:
  - { supervisor: main, name: workers, programs: [worker], priority: 5 }
