# Joins orders from CSV with customers from JSON in SQLite, and reports the large accounts as JSON.
#
#   bqnc run orders.bqn [LEAST]

go      ← •Go "builtin"
csv     ← •Go "encoding/csv"
json    ← •Go "encoding/json"
os      ← •Go "os"
sql     ← •Go "database/sql"
•Go "modernc.org/sqlite"  # registers the driver

ReadCSV ← {
  file ← os.Open •file.At 𝕩
  reader ← csv.NewReader file
  reader.SetComma ';'
  rows ← reader.ReadAll @
  file.Close @
  1↓rows
}

ReadJSON ← {
  result ← go.Ref @
  json.Unmarshal ⟨•FBytes 𝕩, result⟩
  result.value
}

db ← sql.Open "sqlite"‿":memory:"
db.SetMaxOpenConns 1  # each connection would have a database of its own

# The rows that the query 𝕨 gives for the parameters 𝕩.
Query ← {
  rows ← db.Query ⟨𝕨⟩∾𝕩
  cells ← go.Ref∘@¨ rows.Columns @
  table ← ⟨⟩
  {𝕊: rows.Scan cells ⋄ table ∾↩ <{𝕩.value}¨cells}•_while_{𝕊: rows.Next @} @
  rows.Err @
  table
}

db.Exec "create table customers (id integer primary key, name text, member boolean)"
db.Exec "create table orders (customer integer, amount real)"
{db.Exec ⟨"insert into customers values (?, ?, ?)"⟩ ∾ 𝕩.Get¨ "id"‿"fullName"‿"isMember"}¨ ReadJSON "customers.json"
{db.Exec ⟨"insert into orders values (?, ?)"⟩ ∾ •ParseFloat¨ 𝕩}¨ ReadCSV "orders.csv"

least ← •ParseFloat ⊑•args∾⟨"100"⟩
accounts ← "
  select name, member, sum(amount) as total from orders join customers on customer = id
  group by id having total >= ? order by total desc
" Query ⟨least⟩
db.Close @

Report ← {name‿member‿total: "fullName"‿"isMember"‿"total" •HashMap ⟨name, go.Bool member, total⟩}
(json.NewEncoder os.stdout).Encode Report¨ accounts
