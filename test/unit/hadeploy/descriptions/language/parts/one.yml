vars:
  appended: [x]
