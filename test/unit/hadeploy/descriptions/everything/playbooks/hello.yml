- hosts: all
  tasks: [{ debug: { msg: "{{{ src.vars.app }}}" } }]
