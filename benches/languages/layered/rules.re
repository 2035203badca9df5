[ \t\r\n]+              { continue; }
[A-Za-z_] [A-Za-z0-9_]* { PAYLOAD(Name); }
[0-9]+                  { PAYLOAD(Number); }
