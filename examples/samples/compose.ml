(* `twice` is used at two types. (* Comments nest. *) *)
let compose f g x = f (g x) in
let twice f = compose f f in
let rec factorial n = if n < 2 then 1 else n * factorial (n - 1) in
fun flip -> if twice flip true then twice factorial else fun n -> n
