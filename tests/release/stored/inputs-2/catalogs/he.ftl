course =
    .title = קורס C# למתחילים
