he:
  course:
    title: "קורס C++ למתחילים"
    note: "ההרשמה \u202Eנפתחה היום"
