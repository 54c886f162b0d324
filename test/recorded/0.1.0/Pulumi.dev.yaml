config:
  {
    "hadoop:cluster":
      {
        "user": "root",
        "hdfs": { "url": "http://127.0.0.1:29975" },
        "yarn": { "url": "http://127.0.0.1:29979" },
        "oozie": { "url": "http://127.0.0.1:29987/oozie" },
        "hbase": { "url": "http://127.0.0.1:29988", "thriftUrl": "http://127.0.0.1:29989" },
        "elasticsearch": { "url": "http://127.0.0.1:29993" },
        "ssh":
          {
            "host": "127.0.0.1",
            "port": 29995,
            "user": "root",
            "privateKey": { "file": "keys/ssh" },
            "knownHosts": "keys/ssh.known",
          },
        "hosts":
          {
            "edge1":
              {
                "host": "127.0.0.1",
                "port": 29996,
                "user": "root",
                "privateKey": { "file": "keys/edge1" },
                "knownHosts": "keys/edge1.known",
              },
            "edge2":
              {
                "host": "127.0.0.1",
                "port": 29997,
                "user": "root",
                "privateKey": { "file": "keys/edge2" },
                "knownHosts": "keys/edge2.known",
              },
            "machine":
              {
                "host": "127.0.0.1",
                "port": 39483,
                "user": "deployer",
                "privateKey": { "file": "keys/machine" },
                "knownHosts": "keys/machine.known",
              },
          },
        "hostGroups": { "edges": ["edge1", "edge2"] },
        "hive": { "url": "jdbc:hive2://127.0.0.1:29998" },
        "kafka": { "brokers": ["127.0.0.1:30000"] },
        "ranger": { "url": "http://127.0.0.1:45601", "auth": { "username": "admin", "password": "ranger-secret" } },
        "storm": { "url": "http://127.0.0.1:46777" },
      },
    "recorded:machine": { login: deployer, port: 39483 },
    "recorded:secondHdfs": "http://127.0.0.1:29975",
    "recorded:token": { secure: "v1:Nz4w4S0VkLwQfj9T:wrbGL6IoVH6a9PCBZhV3ETnj/Tx2HkoLAu7idUSb" },
  }
encryptionsalt: v1:UtvCzYOzUyg=:v1:zfjgOFa5fN5uhY+L:3w2AFU9Akzv27Y/aXsVkRORazyysoQ==
