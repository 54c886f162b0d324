vars:
  anchors_reach: { <<: *owned }
  seen: ${app}
include: [one.yml]
local_files_folders: [., ../elsewhere]
