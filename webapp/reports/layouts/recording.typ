// Everything that people wrote arrives as strings in `data`, and so is never read as markup.
#let data = json(bytes(sys.inputs.data))

#set document(title: data.title)
#set page(paper: "a4", margin: 18mm, footer: context text(8pt, gray.darken(40%))[
  #data.notice #h(1fr) #counter(page).display("1 / 1", both: true)
])
#set text(10pt)
#set table(stroke: (x, y) => (bottom: 0.4pt + gray), inset: 4pt)

= #data.title
#table(columns: (auto, 1fr), ..data.facts.flatten())
#for warning in data.warnings [- #warning]

== The whole recording
#grid(columns: (auto, 1fr), gutter: 5pt, align: horizon,
  ..data.strips.map(strip => (strip.method, image(bytes(strip.svg), width: 100%, height: 5mm, fit: "stretch"))).flatten(),
  [], [0 #h(1fr) #data.length])
#for entry in data.legend [#box(width: 8pt, height: 8pt, fill: rgb(entry.colour)) #entry.label #h(8pt)]

== Time in each pattern
#table(columns: (1fr, 1fr, auto, auto), align: (left, left, right, right),
  table.header([*Method*], [*Label*], [*Time*], [*Share*]), ..data.shares.flatten())

== Provenance
#set text(8pt)
#table(columns: (auto, 1fr), ..data.provenance.flatten())
