// Everything that people wrote arrives as strings in `data`, and so is never read as markup.
#let data = json(bytes(sys.inputs.data))
#let grey = rgb("#55636e")

#set document(title: data.title)
#set page(paper: "a4", margin: 18mm, footer: context text(7pt, grey)[
  #data.notice #h(1fr) #counter(page).display("1 / 1", both: true)
])
#set text(8.5pt, font: data.font, ligatures: false)
#show heading: set text(rgb("#14415a"))
#show heading: set block(above: 16pt, below: 9pt)
// A very long word may break anywhere, so that it cannot run off the page.
#show regex("\S{25,}"): word => word.text.clusters().chunks(8).map(part => box(part.join())).join()

#let notice(body) = block(width: 100%, inset: 5pt, fill: rgb("#fdf5e3"), stroke: (left: 2pt + rgb("#e69f00")), body)
#let title(body) = if body != "" { block(sticky: true, above: 11pt, below: 5pt, strong(body)) }
#let note(body) = if body != "" { block(above: 5pt, text(7pt, grey, body)) }

// The width that a column of numbers needs: its longest cell, or its title's longest word.
#let least-width(title, cells) = {
  let longest = cells.sorted(key: cell => cell.clusters().len()).rev().slice(0, calc.min(cells.len(), 12))
  calc.max(..(title.split(" ") + longest).map(one => measure(one).width))
}

// A word that is wider than its column would run into the next one.
#let fitted(cell, width) = cell.split(" ").map(word => {
  if word.len() > 4 and measure(word).width > width { word.clusters().map(box).join() } else { word }
}).join(" ")

#let rows(part) = {
  set text(if part.numbers.len() > 7 { 6.5pt } else { 7.5pt })
  let inset = if part.numbers.len() > 5 { 3pt } else { 7pt }
  layout(page => {
    let columns = part.numbers.enumerate().map(((x, number)) => {
      if not number { return auto }
      least-width(part.header.at(x, default: ""), part.rows.map(row => row.at(x))) + 2 * inset + 1pt
    })
    let spare = page.width - columns.filter(width => width != auto).sum(default: 0pt)
    let share = spare / calc.max(part.numbers.filter(number => not number).len(), 1)
    let cells = (table.header(..part.header.map(name => text(grey, name))), ..part.rows.map(row => {
      // A number stays on one line.
      row.zip(part.numbers).map(((cell, number)) => {
        if number { cell.replace(" ", "\u{a0}") } else { fitted(cell, share - 2 * inset) }
      })
    }).flatten())
    let drawn(columns) = table(
      columns: columns,
      align: (x, y) => if part.numbers.at(x) { right } else { left },
      stroke: (x, y) => (bottom: 0.4pt + rgb("#d5dce1")),
      inset: (x: inset, y: 3pt),
      ..cells,
    )
    // In a table that is too wide, the numbers' titles wrap and the text gets the rest.
    let natural = drawn(columns.len())
    if measure(natural).width <= page.width { natural } else { drawn(columns) }
  })
}

= #data.title
#if data.warning != "" { notice(data.warning) }
#for section in data.sections {
  if section.title != "" { heading(level: 2, section.title) }
  for (number, part) in section.blocks.enumerate() {
    if part.kind == "table" {
      title(part.title)
      if part.rows.len() > 0 { block(breakable: part.rows.len() > 8, rows(part)) }
      note(part.note)
    } else if part.kind == "chart" {
      // A table without a title belongs to the chart above it.
      let next = section.blocks.at(number + 1, default: (kind: none))
      block(breakable: false, sticky: next.kind == "table" and next.title == "", above: 11pt, {
        title(part.title); image(bytes(part.svg), width: 100%); note(part.note)
      })
    } else if part.kind == "notice" { notice(part.text) }
    else if part.kind == "quiet" { note(part.text) }
    else if part.kind == "headline" { par(text(10pt, part.text)) }
    else { par(part.text) }
  }
}
