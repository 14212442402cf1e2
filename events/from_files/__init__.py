"""How is an adjustment calculated from a spreadsheet, without the database?"""
