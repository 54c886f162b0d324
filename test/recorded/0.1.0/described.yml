hosts:
  - name: described
    ssh_host: 127.0.0.1
    ssh_port: ${port}
    ssh_user: ${login}
    ssh_private_key_file: keys/machine
    ssh_extra_args: -o UserKnownHostsFile=keys/machine.known
    become: yes
local_files_folders: [site]
folders:
  - { scope: described, path: /opt/described, owner: root, group: root, mode: "0755" }
files:
  - {
      scope: described,
      src: "file://lib/notes.txt",
      dest_folder: /opt/described,
      owner: root,
      group: root,
      mode: "0644",
    }
