select receive(chanend c, int &v) { case c :> v: break; }
