<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>D-2022-0231</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Tekening van de voorgevel, Havenkade 12</naam>
		<aggregatieniveau>
			<begripLabel>Archiefstuk</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<taal>nl</taal>
		<event>
			<eventType>
				<begripLabel>Ontvangst</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-02-07</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Vergunningen</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Digitalisering</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-02-08</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Informatiebeheer</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Vervanging</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-05-09</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Informatiebeheer</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Blijvend te bewaren</begripLabel>
			<begripCode>B</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<isOnderdeelVan>
			<verwijzingNaam>Verbouwing van café De Veerpont, Havenkade 12</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>Z-2022-0087</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<heeftRepresentatie>
			<verwijzingNaam>voorgevel.svg</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>B-2022-0231</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</heeftRepresentatie>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<betrokkene>
			<betrokkeneTypeRelatie>
				<begripLabel>Rechthebbende</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Relatietypen (betrokkene) MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</betrokkeneTypeRelatie>
			<betrokkeneActor>
				<verwijzingNaam>Architectenbureau Waterlijn</verwijzingNaam>
			</betrokkeneActor>
		</betrokkene>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Overig</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
			<beperkingGebruikNadereBeschrijving>Auteursrecht van de architect: wel inzage, geen hergebruik.</beperkingGebruikNadereBeschrijving>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
