import { expect, test } from "vitest";
import { described } from "./support";

// Both are from ansible-vault 2.9, with the password "open sesame".
const FILE_1_1 = `$ANSIBLE_VAULT;1.1;AES256
30326665613533336131353830343930353663303163353538383964356334393831356536326566
3436613936366231326136333565336239393037613666660a353264333961303865323566353033
35613834323663396466363733636563366163393933306639383633393764323237353637343062
3464326363363465310a316434356631616135393465373731383734633034653538316261663166
39343039383039353166653431316662613964653363623634363163613461366533316534376631
6335646165376161303261356537303665333466323932336262
`;
const VALUE_1_2 = `$ANSIBLE_VAULT;1.2;AES256;prod
62343966343462333634616161346631356539393231393536623130653232643564653465363962
3235616466333732376238393564616132663262323761330a663264363665323061316436363530
38376135393735313738393230316362333736303366313039636239646463393939316430653564
3234383235633763370a653762643136343433663330376539346332653166303830633665613530
3566`;

const hostsOf = (files, item = "", options = {}) =>
  described({ "main.yml": `ansible_inventories: [{ file: ${Object.keys(files)[0]}${item} }]`, ...files }, options);

const INI = `
lone:2201
[web]
w[08:10] ansible_user=web motd="a # b" # a comment
[db]
db-[a:b] ansible_ssh_private_key_file=keys/id
[site:children]
web
db
[site:vars]
ansible_user = site
tier = 1
[db:vars]
tier=2 # closer
`;

const YAML = `
all:
  hosts: { "lone:2201": }
  children:
    site:
      vars: { ansible_user: site, tier: 1 }
      children:
        web:
          hosts:
            w[08:10]: { ansible_user: web, motd: "a # b" }
        db:
          vars: { tier: 2 }
          hosts:
            db-[a:b]: { ansible_ssh_private_key_file: keys/id }
`;

test.each([
  ["hosts", INI],
  ["hosts.yml", YAML],
  ["hosts", YAML],
])("%s gives hosts, groups and variables in Ansible's order (%#)", (name, text) => {
  const beside = {
    "group_vars/all.yml": "tier: 0\nzone: all",
    "group_vars/web/a.yml": "zone: web",
    "host_vars/w09": "ansible_host: 10.0.0.9",
    "group_vars/db.yml": "# empty",
  };
  const { hosts, folder } = hostsOf({ [name]: text, ...beside });
  expect(hosts.groups.get("site")).toEqual(["w08", "w09", "w10", "db-a", "db-b"]);
  expect(Object.fromEntries(hosts.byName)).toMatchObject({
    lone: { ssh_host: "lone", ssh_port: 2201 },
    w09: { ssh_host: "10.0.0.9", ssh_user: "web", vars: { motd: "a # b", zone: "web", tier: 0 } },
    "db-b": { ssh_user: "site", ssh_private_key_file: `${folder}/keys/id`, vars: { zone: "all" } },
  });
  expect(hostsOf({ [name]: text }).hosts.byName.get("db-a").vars.tier).toBe(2);
});

const vaulted = {
  hosts: "a",
  "group_vars/all/vault.yml": FILE_1_1,
  "host_vars/a.yml": `ansible_password: !vault |\n  ${VALUE_1_2.replaceAll("\n", "\n  ")}\n`,
};

test.each([
  [", vault_password_file: password", {}],
  [", ask_vault_password: yes, name: prod", { ask: (name) => name === "prod" && "open sesame" }],
  ["", { vaultPassword: "open sesame" }],
])("an encrypted file and an encrypted value are opened (%j)", async (item, options) => {
  const plan = await hostsOf({ ...vaulted, password: "\uFEFFopen sesame\r\n" }, item, options).plan();
  expect(plan.clusters.cluster.hosts.a).toMatchObject({ password: "ssh-secret", sudoPassword: "sudo-secret" });
  expect(plan.secrets.sort()).toEqual(["ssh-secret", "sudo-secret"]);
});

test.each([
  [vaulted, {}, /main.yml:1:\d+: a vault must be opened/],
  [vaulted, { vaultPassword: "wrong" }, /the vault password does not open .*vault.yml/],
  [{ hosts: FILE_1_1.slice(0, 90) }, { vaultPassword: "open sesame" }, /damaged/],
  [{ hosts: "[a]\nb c" }, {}, /hosts:2:1: a variable must be written as key=value/],
  [{ hosts: "[a:var]" }, {}, /hosts:1:1: a section must be/],
  [{ hosts: "[a:children]\nb\n[b:children]\na" }, {}, /is its own child/],
  [{ hosts: "h[1:999999999]" }, {}, /must stand for 1 to 100000 hosts/],
  [{ hosts: "#!/bin/sh\n" }, {}, /dynamic inventory/],
  [{ "hosts.yml": "all:\n  host: {}" }, {}, /the group all must be a map/],
])("mistake %# is named", (files, options, message) => expect(() => hostsOf(files, "", options)).toThrow(message));
