# From the turns of `urd play --json` to what the example hosts print. $world is the compiled world.

def name($entity): $world[0].entities[$entity].properties.name;

def event:
  if .cue == "sound" then "* \(.with.name) at \(.with.volume + 0)"
  elif .cue == "arm_wrestle" then "* a bout against \(.with.strength)"
  elif .set then "* \(.set) changes"
  elif .speaker then "\(name(.speaker)): \(if .manner then "(\(.manner)) " else "" end)\(.text) [\(.line)]"
  elif .actor then "\(name(.actor)) \(.text) [\(.line)]"
  else "\(.text // .blocked) [\(.line)]"
  end;

def option: "  \(if .blocked then "x" else "-" end) \(.id): \(.label) [\(.line)]";

# After the minigame's cue, a host sets its result before it lists the options.
if .error then "! \(.error)"
else (.events[] | event), (select(all(.events[]; .cue != "arm_wrestle")) | .options[] | option)
end
