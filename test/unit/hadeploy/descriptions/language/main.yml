vars:
  app: clicks
  version: 1.0
  minor: 1.10
  count: 3
  defaults: &owned
    owner: etl
    group: hadoop
    mode: "0750"
  list: [a, b]
  map: { inner: { one: 1 }, kept: yes }
  replaced: { a: 1 }

include: ["parts/${app}.yml"]

vars:
  list: [c]
  map: { inner: { two: 2 } }
  replaced: now a scalar
  before: ${count}
  count: <<count + 1>>
  after: ${count}

  decimal: 0755
  quoted: "0755"
  through: ${quoted}
  signed: +5
  exponent: 1e3
  hex: 0x1F
  underscore: 1_000
  date: 2019-05-01
  nothing:
  nulls: [null, ~]
  truths: [y, Y, yes, Yes, YES, true, True, TRUE, on, On, ON, yEs]
  lies: [n, N, no, No, NO, false, False, FALSE, off, Off, OFF, "no"]
  tagged: !!str 12
  block_number: |
    42
  block_text: |
    two
    lines
  block_with_brace: |
    {"a": ${count}}
  folded: >
    a
    b
  ${key}: keys are not substituted

  jar: ${app}-${version}-${minor}.jar
  doubled: ${version * 2}
  member: ${map.inner.one}/${map['inner'].two}/${list[2]}
  filtered: ${app | upper | replace("C", "K")}
  known: ${app is defined}
  unknown: ${missing is defined}
  fallback: ${missing | default('none')}
  flag: ${map.kept}
  braces: "${ {'k': 'v}'}['k'] }"
  flow: { number: <<count>>, text: "<<count>>", sum: <<count * 2>> }
  both: ${'<<'}app>>
  statements: "%{if count > 3}many%{else}few%{endif}#{ a comment }"
  angled: "%<for x in list>><<x>>,%<endfor>>#< a comment >>"
  trimmed: |
    %{for x in list}
    - ${x}
    %{endfor}
    end
  stripped: "a  ${- app -}  b"
  verbatim: "%{raw}${coord:current(0)}%{endraw}"
  ansibles: "{{ untouched }} {% too %} {{{ and }}}"
  redirect: run >> log
  action: ${hadeploy_action}
  given: ${early}/${late}

  overriding:
    mode: "0700"
    <<: *owned
    group: later
  any_key:
    whatever: *owned
  in_list:
    - &first { a: 1 }
    - <<: *first
      b: 2
---
include:
  - parts/one.yml
  - parts/one.yml
vars:
  late: from the file
---
include: parts/two.yml
